/* What a reference matches in one revision, with no regard to the other. */
#ifndef KNOCKON_LINKS_SEARCH_H
#define KNOCKON_LINKS_SEARCH_H

#include "links/pairs.h"

/* One reference, ready to be asked about. The linker's arena owns its lists. */
typedef struct Search {
    View view;
    const Link *link;
    const Entity *source;
    bool applies;        /* the link is about this source, and the reference is known */
    bool reads_written;  /* it does not see copies */
    Entities containers; /* with their families, for a link that has `within` */
    Entities terms;      /* of a selector */
    Entities local;      /* every match of a path or of a link that has `within`, sorted */
} Search;

Search link_search(View *view, const Link *link, const Entity *source);

/* Whether the reference matches this entity, wherever it lies. */
bool search_matches(const Search *search, const Entity *target);

typedef bool TargetFilter(const void *context, const Entity *target);

/* The matches that the reference means, sorted: those in its unit, or else the nearest. A filter that is not
 * NULL leaves out the matches for which it is false. */
Entities search_nearest(const Search *search, TargetFilter *filter, const void *context);

/* Whether meaning these targets is a guess that can give no more than a warning. */
bool link_is_weak_guess(const View *view, const Link *link, const Entity *source, const Entities *targets);

/* The container and those that stand for the same thing, as far as the link looks into them. */
Entities link_containers_around(const View *view, const Link *link, const Entity *container);

/* Whether it is a fragment, or a part of one, that no reference of the link can mean in any unit. */
bool link_passes_over(const View *view, const Link *link, const Entity *target);
/* Whether the entity can be a target at all, whatever its values. */
bool link_takes_target(const View *view, const Link *link, const Entity *target);

#endif
