/* The lines that a change took out of a file, each with the one that was written in its place. */
#ifndef KNOCKON_MENTIONS_CHANGED_LINES_H
#define KNOCKON_MENTIONS_CHANGED_LINES_H

#include "support/str.h"

/* Both point into their texts, and have no indentation. */
typedef struct ChangedLine {
    Str old;
    Str new; /* absent when it was only removed */
} ChangedLine;

typedef VEC(ChangedLine) ChangedLines;

/* A line that only moved, or is indented anew, has not changed. The arena owns the list. */
ChangedLines changed_lines(Arena *arena, Str old_text, Str new_text);

#endif
