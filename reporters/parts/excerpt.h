/* A line of source laid out for a terminal, and where the carets go under it. */
#ifndef KNOCKON_REPORTERS_PARTS_EXCERPT_H
#define KNOCKON_REPORTERS_PARTS_EXCERPT_H

#include "result/result.h"

typedef struct Excerpt {
    Str text;              /* printable, without tabs, and cut around the location when the line is long */
    size_t indent, carets; /* in terminal cells; there is at least one caret */
} Excerpt;

/* The arena owns the text. */
Excerpt excerpt_of(Arena *arena, const Location *location);

#endif
