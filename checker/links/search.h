/* What a reference matches in one revision, with no regard to the other. */
#ifndef KNOCKON_LINKS_SEARCH_H
#define KNOCKON_LINKS_SEARCH_H

#include "links/units.h"

typedef struct Matches {
    bool applies;        /* the link is about this source, and the reference is known */
    Entities containers; /* with their families, for a link that has `within` */
    Entities all;        /* anywhere in the repository, sorted */
} Matches;

Matches link_search(View *view, const Link *link, const Entity *source);

/* Those of `matches` that the reference means: the ones in its unit, or else the nearest. */
Entities link_narrow(const View *view, const Link *link, const Entity *source, const Entities *matches);
/* Whether meaning these targets is a guess that can give no more than a warning. */
bool link_is_weak_guess(const View *view, const Link *link, const Entity *source, const Entities *targets);

/* Whether the entity can be a target at all, whatever its values. */
bool link_takes_target(const View *view, const Link *link, const Entity *target);
bool link_pair_agrees(const View *view, const Link *link, Field from, Field to);
/* Which of view_affixes makes the two match; SIZE_MAX for none. */
size_t link_pair_affix(const View *view, const Link *link, Field from, Field to);

/* A superset of the sources in the revision whose binding can involve the target. In the head, that includes
 * those that still remember it. */
Entities link_possible_sources(Linker *linker, const Link *link, const Entity *target, Revision revision);

#endif
