/* The names that would resolve in the place of a reference. */
#ifndef KNOCKON_QUERY_COMPLETION_H
#define KNOCKON_QUERY_COMPLETION_H

#include "query/thing.h"

typedef struct Completions {
    Span span; /* of the reference, without quotes */
    Things
        things; /* definitions; the `text` of each is what to put in the span. Sorted by it, and distinct */
} Completions;

/* Some word must stand at the offset, though it need not resolve. There are none where no reference is. */
Completions completions_at(Snapshot *snapshot, ModelFile *file, size_t offset);

#endif
