/* Reading a tree as its consumers do: through aliases and merge keys. */
#ifndef KNOCKON_YAML_SPOT_H
#define KNOCKON_YAML_SPOT_H

#include "yaml/tree.h"

/* One use of a node. An anchored node has a spot for itself and one for each way to it through aliases. */
typedef struct Spot {
    const Node *node;    /* never an alias */
    const Node *written; /* what stands here: the node, or an alias of it */
    const Node *key;     /* as written; NULL outside a mapping */
    const struct Spot *parent;
    uint32_t via;         /* a hash of the aliases above; 0 when there are none */
    const Node *previous; /* the item before this one, where that is known without a search */
} Spot;

typedef VEC(Spot) SpotList;

Spot spot_root(const Node *node);
/* The key of an entry, as a spot of its own. */
Spot spot_of_key(const Spot *entry);
Str spot_key_text(const Spot *entry);
/* The `via` of what lies inside the spot. */
uint32_t spot_inner_via(const Spot *spot);

/* Finds a mapping's value. `*duplicate`, unless NULL, is set to the second key when there are two. The
 * result borrows `mapping`. */
bool spot_find(const Spot *mapping, Str key, Spot *value, const Node **duplicate);

/* A sequence's items or a mapping's values, merged ones included. They borrow `collection`. */
SpotList spot_children(Arena *arena, const Spot *collection);

/* A key that repeats an earlier one of the same mapping, or NULL. */
const Node *node_duplicate_key(Arena *arena, const Node *mapping);

#endif
