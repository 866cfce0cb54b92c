/* The contents of a change's files, from the disk or from git. The set's arena owns them. */
#ifndef KNOCKON_SOURCE_LOAD_H
#define KNOCKON_SOURCE_LOAD_H

#include "source/change.h"

/* Loads those files that are not loaded yet. It fails when git does; a file that cannot be read gets a
 * `problem`. With `leave_disk`, files on disk wait for source_read, so that threads can share the work. */
bool source_load(ChangeSet *set, const SourceFiles *files, bool leave_disk, Error *error);

/* Loads one file that is on disk. Threads may call it for different files. */
void source_read(const ChangeSet *set, Arena *arena, SourceFile *file);

/* What a symbolic link holds, as written: it may be absolute, or lead out of the repository. Absent for a
 * file of another kind, and when it cannot be read. */
Str source_link_target(ChangeSet *set, const SourceFile *file);

#endif
