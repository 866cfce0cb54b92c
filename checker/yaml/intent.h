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

/* Orders the edits of one node: parts by their position, insertions by their keys. */
int rewrite_compare_places(const Rewrite *first, const Rewrite *second);
/* How many new mappings the insertion at `position` has in common with the one before it. */
size_t intent_shared_keys(const Intent *intent, size_t position);
/* Whether the item, or the entry with this key, is to be removed. */
bool intents_remove_entry(const Intents *intents, const Node *first);

/* Whether `after` is `before` with exactly the intended differences. */
bool intents_fulfilled(Arena *arena, const Intents *intents, const Tree *before, const Tree *after);

#endif
