/* Whether the `match` and `agree` pairs of a link hold, given what units do to the values. */
#ifndef KNOCKON_LINKS_PAIRS_H
#define KNOCKON_LINKS_PAIRS_H

#include "links/rings.h"

bool link_pair_agrees(const View *view, const Link *link, Field from, Field to);
/* Which of view_affixes makes the two match; SIZE_MAX for none. */
size_t link_pair_affix(const View *view, const Link *link, Field from, Field to);
bool link_values_match(const View *view, const Link *link, const Entity *source, const Entity *target);

/* The entities of either revision that may satisfy the first `match` pair, which the link must have. */
EntityLists link_targets_by_value(const View *view, const Link *link, const Entity *source);
EntityLists link_sources_by_value(const View *view, const Link *link, const Entity *target);

#endif
