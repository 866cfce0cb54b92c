/* Links whose reference is the path of a file or a folder. */
#ifndef KNOCKON_LINKS_PATHS_H
#define KNOCKON_LINKS_PATHS_H

#include "links/view.h"

/* Absent when the path is unknown or leads out of the repository. */
Str path_link_destination(Linker *linker, const Link *link, const Entity *source);

/* The file or folder that the link finds at a path from the root, or NULL. */
const Entity *path_link_find(Linker *linker, const Link *link, Str path, Revision revision);

/* Whether a folder stands for a file of this name. */
bool path_link_is_entry(const Link *link, Str path);

/* The file or folder that the reference names, or NULL. `*is_known` is false where the snapshot cannot tell,
 * as behind a symbolic link. */
const Entity *path_link_target(Linker *linker, const Link *link, const Entity *source, Revision revision,
                               bool *is_known);

/* Whether the reference names a folder, and reaches the target as its entry file. */
bool path_link_names_folder(const Link *link, const Entity *source, const Entity *target);

/* How a source in the head must name a target in the head. Absent when it cannot. */
Str path_link_spelling(Linker *linker, const Link *link, const Entity *source, const Entity *target);

/* Whether the link confines the source to its folder, and the base shows no path that leaves one. */
bool path_link_is_out_of_reach(Linker *linker, const Link *link, const Entity *source, const Entity *target);

/* Whether the target has moved from the source's folder into one beside it that has an entry file of its own,
 * as from ai/ to search/. It is then as likely to be meant for that one's list. */
bool path_link_hands_over(Linker *linker, const Link *link, const Entity *source, const Entity *target);

/* Whether it is known where the path starts, in both revisions. */
bool path_link_start_is_known(Linker *linker, const Link *link, const Entity *source);
/* Whether a script's path leads somewhere in the head from any folder above it, where it may be run. */
bool path_link_leads_on_from_above(Linker *linker, const Link *link, const Entity *source);

/* The sources in either revision that name the file, or a folder above it. */
Entities path_link_sources(Linker *linker, const Link *link, const Entity *file);

#endif
