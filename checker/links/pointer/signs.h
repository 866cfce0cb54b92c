/* The evidence that a key or an item on a pointer's way was renamed. */
#ifndef KNOCKON_LINKS_POINTER_SIGNS_H
#define KNOCKON_LINKS_POINTER_SIGNS_H

#include "evidence/signs.h"
#include "links/view.h"

/* As rename_signs, with what the author did to other pointers into the same container. All are of the head.
 */
Signs pointer_rename_signs(Linker *linker, const Link *link, const Entity *container, const Entity *renamed);

#endif
