/* Definitions by kind and name, as the rules' `things` describe them. Patches and overrides are among them;
 * thing_definitions leads on from those. Lists are sorted by path and position. */
#ifndef KNOCKON_QUERY_NAMED_H
#define KNOCKON_QUERY_NAMED_H

#include "query/thing.h"

/* The kind may be in any case, a plural or an alias, or absent for any kind. Only the files that may hold the
 * name are read. */
Things things_named(Snapshot *snapshot, Str kind, Str name);
/* The same, in one folder, outside which nothing is read. */
Things things_named_below(Snapshot *snapshot, Str folder, Str kind, Str name);
/* The references that spell the name, whether or not they lead anywhere. */
Things things_referring_to(Snapshot *snapshot, Str kind, Str name);
/* Those of the kind, or all without one, whose name holds `part` in any case. This reads every file that may
 * define one. */
Things things_of_kind(Snapshot *snapshot, Str kind, Str part);
/* The files and folders that lie in the folder itself. None is read. */
Things things_in_folder(Snapshot *snapshot, Str folder);

#endif
