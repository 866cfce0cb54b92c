/* Turns mentions into edits, beside those that the rules call for. */
#ifndef KNOCKON_MENTIONS_REPLACE_H
#define KNOCKON_MENTIONS_REPLACE_H

#include "mentions/occurrences.h"

/* Start with {.model = model}. */
typedef struct MentionEditor {
    Model *model;
    Map sealed; /* the marks, by file */
} MentionEditor;

/* The edit that gives the occurrence its new name, with its range and replacement filled in. It has a refusal
 * when there is no new name, or no safe way to write it. The model's arena owns it. */
Rewrite *occurrence_rewrite(MentionEditor *editor, const Occurrence *occurrence);

/* The file's bytes, in its own encoding, with each range replaced. Absent when ranges overlap, or when the
 * last `added` of the edits would alter the file's structure. The arena owns them. */
Str bytes_with_rewrites(Arena *arena, const ModelFile *file, const Rewrites *rewrites, size_t added);

#endif
