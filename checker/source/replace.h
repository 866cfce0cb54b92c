/* Replaces several files, all or none. */
#ifndef KNOCKON_SOURCE_REPLACE_H
#define KNOCKON_SOURCE_REPLACE_H

#include "support/error.h"

typedef struct Replacement {
    Str path; /* NUL-terminated */
    Str old_bytes, new_bytes;
} Replacement;

/* Writes every new file beside its target before it renames any into place, and keeps modes. It follows no
 * symbolic link below the open folder `root`, and refuses a file that no longer holds its old bytes. When a
 * step fails or a signal asks the process to end, the files already replaced are put back; the signal then
 * takes its course. No other thread may be running. */
bool replace_files(Arena *arena, int root, const Replacement *replacements, size_t count, Error *error);

#endif
