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
/* Whether a file, in any encoding, has one of the words. It serves as a ContentTest. */
bool word_finder_test(const void *finder, Arena *scratch, Str bytes);

/* The first word at or after `from`. It is empty when there is none. */
Span word_next(Str text, size_t from);
/* The word of ASCII characters that ends at `end`. It may be empty. */
Span word_before(Str text, size_t end);

/* As 8080, 30s, 1.22.4, v2.1-rc1 and a digest are. */
bool word_is_number_or_version(Str word);
/* Whether it is unlikely to turn up by chance: cart-login, CartQueue and REGISTRY are, and web and production
 * are not. */
bool word_is_distinctive(Str word);

#endif
