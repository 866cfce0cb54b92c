/* Replaces, deletes and moves several files, all or none. */
#ifndef KNOCKON_SOURCE_REPLACE_H
#define KNOCKON_SOURCE_REPLACE_H

#include "support/error.h"

/* All paths here are NUL-terminated. */
typedef struct Replacement {
    Str path; /* before any move */
    Str old_bytes, new_bytes;
    bool is_deletion; /* its old bytes may then be absent, as those of a symbolic link are */
} Replacement;

/* A file, or a folder with all that is in it. `from` is its path once the moves before this one are made. */
typedef struct DiskMove {
    Str from, to;
} DiskMove;

typedef struct DiskChange {
    VEC(Replacement) replacements;
    VEC(DiskMove) moves;
} DiskChange;

/* Writes every new file beside its target before it renames any into place, and keeps modes. It follows no
 * symbolic link below the open folder `root`, refuses a file that no longer holds its old bytes, and moves
 * nothing onto what exists. It makes the folders that a move needs, and removes those that it leaves empty.
 * When a step fails or a signal asks the process to end, everything is put back; the signal then takes its
 * course. No other thread may be running. */
bool change_disk(Arena *arena, int root, const DiskChange *change, Error *error);

#endif
