/* Links that match a selector's terms against labels. */
#ifndef KNOCKON_LINKS_SELECTOR_H
#define KNOCKON_LINKS_SELECTOR_H

#include "links/regions.h"

Entities selector_terms(const View *view, const Link *link, const Entity *source);
/* Its own, its family's and those that its units add. */
Entities selector_labels(const View *view, const Link *link, const Entity *target);

/* False when there are no terms, or when one is unknown. */
bool selector_is_known(const Link *link, const Entities *terms);
bool term_is_negated(const Link *link, const Entity *term);
/* The label that a term names, whether or not the term is negated. */
const Entity *term_label(const Link *link, const Entity *term, const Entities *labels);
/* Terms that share their key's cell are alternatives. Gives those that begin at `*position`, and moves past
 * them. */
Entities selector_next_clause(const Link *link, const Entities *terms, size_t *position);
bool clause_holds(const Link *link, const Entities *clause, const Entities *labels);
bool selector_matches(const Link *link, const Entities *terms, const Entities *labels);

/* Supersets, from either revision, found through indexes. */
EntityLists selector_possible_targets(const View *view, const Link *link, const Entities *terms);
EntityLists selector_possible_terms(const View *view, const Link *link, const Entities *labels);
/* Whether the labels satisfy all the clauses that are not negated. */
bool selector_could_match(const Link *link, const Entity *source, const Entities *labels);

#endif
