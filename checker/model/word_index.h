/* An index of the words in a file, which tells without parsing that a text is none of its keys or values. It
 * may say "perhaps" of a text that is not there, but never "no" of one that is. */
#ifndef KNOCKON_MODEL_WORD_INDEX_H
#define KNOCKON_MODEL_WORD_INDEX_H

#include "support/str.h"

/* A word is a run of ASCII letters, digits, "_", "." and "-". Quoting, folding and indentation leave words as
 * they are. */
typedef struct Word {
    Str text;
    uint64_t hash;
    bool is_whole;   /* otherwise it may be part of a longer one */
    bool is_top_key; /* it must be in a key of a document's outermost mapping */
    bool ignores_case;
} Word;

typedef VEC(Word) Words;

typedef struct WordIndex {
    Str bytes;
    const uint64_t *filter; /* a Bloom filter of the words; NULL when escapes or an encoding may hide some */
    size_t slots;           /* a power of two */
    bool knows_top_keys;    /* they are in the filter too, because every document has them at the margin */
} WordIndex;

/* The arena owns the result, which borrows `bytes`. */
WordIndex word_index_of(Arena *arena, Str bytes);
bool word_index_may_show(const WordIndex *word_index, const Words *words);

/* Adds the words of a whole scalar, or of a part of one. They borrow `text`. */
void words_add(Arena *arena, Words *words, Str text, bool is_whole);
void words_add_in_any_case(Arena *arena, Words *words, Str text, bool is_whole);
void words_add_top_key(Arena *arena, Words *words, Str key);

#endif
