/* Opens a change. Later stages include this header, which brings the files and their loading along. */
#ifndef KNOCKON_SOURCE_SOURCE_H
#define KNOCKON_SOURCE_SOURCE_H

#include "source/load.h"

/* Lists both snapshots and pairs the versions of each path. The arena owns everything but the open folders,
 * so call source_close even after a failure. */
bool source_open(ChangeSet *set, Arena *arena, const ChangeSpec *spec, Error *error);
void source_close(ChangeSet *set);

#endif
