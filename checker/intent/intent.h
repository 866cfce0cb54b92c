/* What a change means, as data. Someone states it, or infer/ reads it from the diff; the engine takes it as
 * it is given. */
#ifndef KNOCKON_INTENT_INTENT_H
#define KNOCKON_INTENT_INTENT_H

#include "support/str.h"

typedef enum IntentKind {
    INTENT_RENAMED, /* an entity has another name */
    INTENT_MOVED,   /* a file or a folder has another path */
    INTENT_SPLIT,   /* the same for most of it, so that no path to the whole can follow; always a guess */
    INTENT_SET,     /* an entity has another value */
    INTENT_REMOVED, /* an entity or a file is gone */
} IntentKind;

/* It borrows its text. A moved folder takes one for itself, and one for each file in it. */
typedef struct Intent {
    IntentKind kind;
    Str path;        /* of the file or folder in the base */
    uint32_t entity; /* its index among that file's entities; 0 for the file or folder itself */
    Str new_text;    /* the name, path or value in the head */
    Str doubt;       /* why it is only a guess; absent when it is sure */
    /* Unless NULL, that entity as another model of the base has it. Two models may number them differently.
     */
    const struct Entity *alike;
} Intent;

/* An entity that none of them names, and that is rewritten where it stands, surely stays the same thing. */
typedef VEC(Intent) Intents;

static inline bool intent_is_sure(const Intent *intent) {
    return !intent->doubt.data;
}

#endif
