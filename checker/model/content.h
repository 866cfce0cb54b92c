/* What an entity holds beside its key, in a form that can be compared. */
#ifndef KNOCKON_MODEL_CONTENT_H
#define KNOCKON_MODEL_CONTENT_H

#include "model/embedded.h"
#include "model/model.h"
#include "support/pairing.h"

/* Both are sorted. */
typedef struct Content {
    /* Each value counts once for its path and once for its text, so two entities of one shape that share no
     * value are half alike. */
    Features all;
    /* The values that could tell it from others: "true" not at all, "info" once, "postgres:17" twice. */
    Features telling;
} Content;

/* Texts to leave out of the values, the longer first. Either may be absent. */
typedef struct BlankedNames {
    Str of[2];
} BlankedNames;

/* The entity's file must have its syntax. The arena owns the result, and what `last` holds. */
Content entity_content(Arena *arena, const Entity *entity, BlankedNames names, LastString *last);

#endif
