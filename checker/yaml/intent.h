/* What a set of rewrites means for each node of the file, once aliases are accounted for. */
#ifndef KNOCKON_YAML_INTENT_H
#define KNOCKON_YAML_INTENT_H

#include "yaml/rewrite.h"

typedef struct Intent {
    const Node *node;
    Rewrites edits; /* of one use of the node, in the order of their parts; the other uses need the same */
    Str value;      /* the whole new value; absent for insertions and removals */
    bool removes;
} Intent;

typedef struct Intents {
    VEC(Intent *) all;
    Intent **by_node;
} Intents;

/* Decides between an anchor and its aliases. False when it gave some rewrite a refusal. */
bool intents_gather(Arena *arena, const Tree *tree, const NodeList *stores, const Rewrites *rewrites,
                    Intents *intents);

/* Whether `after` is `before` with exactly the intended differences. */
bool intents_fulfilled(Arena *arena, const Intents *intents, const Tree *before, const Tree *after);

#endif
