/* What git could bring back of a file in the work tree. */
#ifndef KNOCKON_SOURCE_RECOVERABLE_H
#define KNOCKON_SOURCE_RECOVERABLE_H

#include "source/change.h"

/* Whether the index holds the file of the head as it is. */
bool source_is_recoverable(ChangeSet *set, SourceFile *file);

/* The bytes that `git restore` would write, in the set's arena. Absent when the index lacks the file. */
Str source_indexed_bytes(ChangeSet *set, const SourceFile *file);

#endif
