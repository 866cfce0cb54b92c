/* Git diffs, parsed. Results borrow from the diff's text and live in the arena. */
#ifndef KNOCKON_SOURCE_DIFF_PARSE_H
#define KNOCKON_SOURCE_DIFF_PARSE_H

#include "source/change.h"

typedef struct DiffHunk {
    size_t old_line; /* how many lines of the old file stand before it */
    Str old_text, new_text;
} DiffHunk;

typedef struct FileDiff {
    Str old_path, new_path; /* absent for a new and for a deleted file */
    FileKind kind;
    bool has_kind, is_copy, is_binary;
    VEC(DiffHunk) hunks;
} FileDiff;

typedef VEC(FileDiff) FileDiffs;

/* Fails, naming the line, on anything malformed and on a path that would leave the repository. */
bool diff_parse(Arena *arena, Str name, Str text, FileDiffs *diffs, Error *error);

#endif
