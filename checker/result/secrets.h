/* The parts of a file that no report but the patch may show. */
#ifndef KNOCKON_RESULT_SECRETS_H
#define KNOCKON_RESULT_SECRETS_H

#include "model/model.h"
#include "yaml/scalar.h"

/* Sorted and apart. */
typedef VEC(Span) Spans;

typedef struct Secrets {
    Spans all;       /* what the rules mark as sensitive */
    Spans passwords; /* those that a pattern picks out of any text, so that no part of them is a name */
} Secrets;

/* The model's arena owns them. */
Secrets secrets_of(Model *model, ModelFile *file);

/* The index of the first that ends after `offset`, or their count. */
size_t spans_first_after(const Spans *spans, size_t offset);
bool spans_overlap(const Spans *spans, Span span);

#endif
