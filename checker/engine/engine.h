/* Completes one change: from a base, a head and what was meant by it, to the findings and verified edits. It
 * prints nothing and writes nothing, and may be called any number of times in a process. */
#ifndef KNOCKON_ENGINE_ENGINE_H
#define KNOCKON_ENGINE_ENGINE_H

#include <stdatomic.h>

#include "intent/intent.h"
#include "result/build.h"

typedef struct Request {
    const RuleSet *rules; /* only read, so requests may share it */
    /* The request's own: files are loaded into it and paired in it. It may borrow their bytes. */
    ChangeSet *set;
    Intents intents;
    Model *parsed; /* unless NULL, this request's changed files as infer/ has read and paired them */

    bool accepts_guesses;
    AdjustOptions adjust;
    BuildOptions report;

    const atomic_bool *is_cancelled; /* unless NULL, another thread may set it to make the request fail */
    /* Unless NULL, told of each stage as it starts. `stage` is static text. */
    void (*on_stage)(void *context, const char *stage);
    void *context;
} Request;

/* The arena owns the result and all that was worked out for it. NULL after filling in the error, which has a
 * position when a file is at fault. */
Result *engine_complete(Arena *arena, const Request *request, Error *error);

#endif
