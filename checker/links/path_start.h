/* Where a relative path starts, and where symbolic links take it. The linker's arena owns the results. */
#ifndef KNOCKON_LINKS_PATH_START_H
#define KNOCKON_LINKS_PATH_START_H

#include "links/view.h"

/* The folder that the link's `start` gives, or else the source's own. Absent when it gives several. */
Str path_start(Linker *linker, const Link *link, const Entity *source, Revision revision);

/* The same place without symbolic links. The path stays as it is where a link leaves the repository, cannot
 * be read or leads in a circle. */
Str path_through_links(Linker *linker, Str path, Revision revision);

#endif
