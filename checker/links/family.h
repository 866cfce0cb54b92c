/* Fragments, such as patches and overrides, and the families that they form with what they merge into. */
#ifndef KNOCKON_LINKS_FAMILY_H
#define KNOCKON_LINKS_FAMILY_H

#include "links/view.h"

bool entity_is_fragment(Linker *linker, const Entity *entity, Revision revision);
/* Whether it or anything above it is a fragment. */
bool entity_lies_in_fragment(Linker *linker, const Entity *entity, Revision revision);

/* The entity, then what stands for the same thing in the rest of its family. */
Entities view_family(const View *view, const Entity *entity);
/* Those whose labels count for the selector. A layer's own selector decides where its fragments go, so it
 * cannot ask where they went: it sees only the fragments that name their target themselves. */
Entities selector_family(const View *view, const Link *selector, const Entity *entity);

#endif
