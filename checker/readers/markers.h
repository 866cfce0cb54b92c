/* `knockon: same NAME` in a comment of any text, and the words of the lines that it marks. */
#ifndef KNOCKON_READERS_MARKERS_H
#define KNOCKON_READERS_MARKERS_H

#include "yaml/scalar.h"

#define SAME_MARKER "knockon: same"

typedef struct MarkedLine {
    Str name;
    Span content; /* of the text, without the marker's comment */
} MarkedLine;

typedef VEC(MarkedLine) MarkedLines;
typedef VEC(Span) Words;

/* In their order. The arena owns the list, which borrows the text. */
MarkedLines marked_lines(Arena *arena, Str text);

/* The words and numbers in a span of the text. 1.22.3 is one, and so is the same after a "v". */
Words words_in(Arena *arena, Str text, Span span);

/* Where `wanted` stands in the span without being part of a longer word or number. */
Words words_find(Arena *arena, Str text, Span span, Str wanted);

#endif
