/* Pointers that count the items of a list. */
#ifndef KNOCKON_LINKS_POINTER_INDEXES_H
#define KNOCKON_LINKS_POINTER_INDEXES_H

#include "links/pointer/legs.h"

bool legs_take_an_index(const Legs *legs);

/* With one operation for each item, an author who removes or adds a first item may just drop or add a last
 * operation. The source is of the head, and must have a counterpart. */
bool indexes_were_made_to_fit(View view, const Link *link, const Entity *source, const Legs *legs);

#endif
