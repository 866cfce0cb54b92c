/* Paths that a script or a generator does not spell out, as in apps/$NAME. */
#ifndef KNOCKON_QUERY_UNUSED_PATTERNS_H
#define KNOCKON_QUERY_UNUSED_PATTERNS_H

#include "query/unused/candidate.h"

bool is_path_byte(char byte);

/* Keeps the files and folders that fit such a pattern in any text but prose. */
void keep_fitting_paths(Snapshot *snapshot, Candidates *candidates);

#endif
