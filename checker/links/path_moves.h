/* Whether a path may surely follow its target to where that moved. */
#ifndef KNOCKON_LINKS_PATH_MOVES_H
#define KNOCKON_LINKS_PATH_MOVES_H

#include "links/view.h"
#include "proof/signs.h"

/* The intent that the path depends on: that of the folder which it names, or else that of its file. For a
 * source of the head, and what it named in the base. NULL when there is none. */
const Intent *path_link_intent(const Linker *linker, const Link *link, const Entity *source,
                               const Entity *old);

/* Likewise, but `old` must have a counterpart. None when that stayed where it was. */
Signs path_link_move_signs(Linker *linker, const Link *link, const Entity *source, const Entity *old);

#endif
