/* The parts of a file that no report but the patch may show. */
#ifndef KNOCKON_RESULT_SECRETS_H
#define KNOCKON_RESULT_SECRETS_H

#include "links/view.h"
#include "yaml/spans.h"

typedef struct Secrets {
    Spans all;       /* what the rules mark as sensitive */
    Spans passwords; /* those that a pattern picks out of any text, so that no part of them is a name */
} Secrets;

/* The model's arena owns them. They are merged. */
Secrets secrets_of(Linker *linker, ModelFile *file);

#endif
