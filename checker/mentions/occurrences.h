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

/* One search for all the names, which passes over binary files and those of more than `most_bytes`. The list
 * is by path and position, and names that are spelled alike have an occurrence each. The linker's arena owns
 * it, and it borrows the names. */
Occurrences occurrences_find(Linker *linker, const SoughtNames *names, size_t most_bytes);

#endif
