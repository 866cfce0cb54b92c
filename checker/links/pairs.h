/* Whether the `match` and `agree` pairs of a link hold, given what units do to the values. */
#ifndef KNOCKON_LINKS_PAIRS_H
#define KNOCKON_LINKS_PAIRS_H

#include "links/regions.h"

bool link_pair_agrees(const View *view, const Link *link, Field from, Field to);
/* How a reference in the head must spell its target's name. One that went by a prefixed name goes on doing
 * so. */
Affix link_affix_between(const View *view, const Link *link, Field from, Field to);
/* What leads a pair of `agree` in a link that looks beneath its layer. */
Field link_leader_beneath(const View *view, Field from, Field to);
/* Of several targets in one unit, those whose names get the same affixes as the source's own, if there are
 * any. That is how kustomize tells apart the `config` of two bases with prefixes of their own. */
Entities link_targets_affixed_alike(const View *view, const Link *link, const Entity *source,
                                    Entities targets);
bool link_values_match(const View *view, const Link *link, const Entity *source, const Entity *target);

/* The entities of either revision that may satisfy the first `match` pair, which the link must have. */
EntityLists link_targets_by_value(const View *view, const Link *link, const Entity *source);
EntityLists link_sources_by_value(const View *view, const Link *link, const Entity *target);

#endif
