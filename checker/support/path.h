/* Paths inside a repository: relative to its root, joined by "/". The root itself is the empty path. */
#ifndef KNOCKON_SUPPORT_PATH_H
#define KNOCKON_SUPPORT_PATH_H

#include "support/str.h"

Str path_folder(Str path);
Str path_name(Str path);
/* Empty for a file at the top. */
Str path_top_folder(Str path);
Str path_join(Arena *arena, Str folder, Str name);

/* Where `relative` leads from `folder`, without "." or "..". Absent when it is absolute or leaves the root.
 */
Str path_resolve(Arena *arena, Str folder, Str relative);

/* The shortest way from `folder` to `target`; "." when they are the same. */
Str path_relative(Arena *arena, Str folder, Str target);

/* How many leading components two paths share. */
size_t path_shared_depth(Str left, Str right);

/* Whether the path is the folder or lies below it. */
bool path_lies_in(Str path, Str folder);

/* Whether the path stays below the root and out of git's own folder. */
bool path_is_safe(Str path);

/* Whether its name ends in .yaml, .yml or .json, in either case. */
bool path_is_yaml(Str path);

/* Whether its name says that it is for people to read. */
bool path_is_prose(Str path);

/* Matches a whole path. `*` and `?` stay within a component, `**` spans components, `{a,b}` is a choice and
 * `[a-z]` a set. A glob without a slash matches the name in any folder. */
bool glob_matches(Str glob, Str path);
bool globs_match(const StrList *globs, Str path);

#endif
