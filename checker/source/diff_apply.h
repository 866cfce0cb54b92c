/* Applies parsed diffs in memory. Results borrow from the diff's text and live in the arena. */
#ifndef KNOCKON_SOURCE_DIFF_APPLY_H
#define KNOCKON_SOURCE_DIFF_APPLY_H

#include "source/diff_parse.h"

/* Fails when a hunk's old lines are not in `old`. */
bool diff_apply(Arena *arena, const FileDiff *diff, Str old, Str *new, Error *error);

/* Makes the set's head from its base. */
bool diff_apply_all(ChangeSet *set, const FileDiffs *diffs, Error *error);

#endif
