/* Links whose reference is the path of a file or a folder. */
#ifndef KNOCKON_LINKS_PATHS_H
#define KNOCKON_LINKS_PATHS_H

#include "links/view.h"

/* Absent when the path is unknown or leads out of the repository. */
Str path_link_destination(Arena *arena, const Link *link, const Entity *source);

/* The file or folder that the reference names, or NULL. `*is_known` is false where the snapshot cannot tell,
 * as behind a symbolic link. */
const Entity *path_link_target(Linker *linker, const Link *link, const Entity *source, Revision revision,
                               bool *is_known);

/* How a source in the head must name a target in the head. Absent when it cannot. */
Str path_link_spelling(Linker *linker, const Link *link, const Entity *source, const Entity *target);

/* The sources in either revision that name the file, or a folder above it. */
Entities path_link_sources(Linker *linker, const Link *link, const Entity *file);

/* Whether the change added a file of the same kind beside this one of the base, which no reference names. */
bool path_link_has_unnamed_heir(Linker *linker, const Link *link, const Entity *file);

#endif
