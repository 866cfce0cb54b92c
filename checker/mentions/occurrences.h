/* Accounts for each whole-word occurrence of some names in the text files of the head. */
#ifndef KNOCKON_MENTIONS_OCCURRENCES_H
#define KNOCKON_MENTIONS_OCCURRENCES_H

#include "links/view.h"
#include "mentions/meaning.h"

typedef struct Occurrence {
    const SoughtName *name;
    Meaning meaning;
    /* The model's file, or one in its place that is read as lines when no rule reads it. It has its syntax.
     * When `skip` is set, no rule could tell what the occurrence means. */
    ModelFile *file;
    Span span;       /* of the syntax's text, which is UTF-8 whatever the file's encoding */
    Str replacement; /* of the span, for the new name; absent when there is none */
} Occurrence;

typedef VEC(Occurrence) Occurrences;

static inline Str occurrence_text(const Occurrence *occurrence) {
    return str_slice(occurrence->file->syntax->tree.text, occurrence->span.start, occurrence->span.end);
}

/* Whether it would have to follow a new name, or might. */
static inline bool occurrence_is_open(const Occurrence *occurrence) {
    return occurrence->meaning == MEANING_MENTION || occurrence->meaning == MEANING_REFERENCE;
}

/* One search for all the names, which passes over binary files and those of more than `most_bytes`. The list
 * is by path and position, and names that are spelled alike have an occurrence each. The linker's arena owns
 * it, and it borrows the names. */
Occurrences occurrences_find(Linker *linker, const SoughtNames *names, size_t most_bytes);
/* Likewise, but of the names that are spelled alike, a place counts only for those that are nearest to it. */
Occurrences occurrences_find_nearest(Linker *linker, const SoughtNames *names, size_t most_bytes);

#endif
