/* Finds many texts as whole words in one pass. Letters, digits, "_" and "-" make up a word. */
#ifndef KNOCKON_MENTIONS_WORDS_H
#define KNOCKON_MENTIONS_WORDS_H

#include "yaml/scalar.h"

/* It never changes once it is made, so threads may share it. */
typedef struct WordFinder WordFinder;

typedef struct WordMatch {
    size_t word; /* index into the finder's list */
    Span span;
} WordMatch;

typedef VEC(WordMatch) WordMatches;

/* The arena owns it, and it borrows the words. They may repeat; an empty one is never found. */
const WordFinder *word_finder_new(Arena *arena, const StrList *words);
WordMatches word_finder_search(Arena *arena, const WordFinder *finder, Str text);

#endif
