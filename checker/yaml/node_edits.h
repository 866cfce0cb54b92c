/* What a set of rewrites means for each node of the file, once aliases are accounted for. */
#ifndef KNOCKON_YAML_NODE_EDITS_H
#define KNOCKON_YAML_NODE_EDITS_H

#include "yaml/rewrite.h"

typedef struct NodeEdit {
    const Node *node;
    Rewrites edits; /* of one use of the node, in the order of their parts; the other uses need the same */
    Str value;      /* the whole new value; absent for insertions and removals */
    bool removes;
} NodeEdit;

typedef struct NodeEdits {
    VEC(NodeEdit *) all;
    NodeEdit **by_node;
} NodeEdits;

/* Decides between an anchor and its aliases. False when it gave some rewrite a refusal. */
bool node_edits_gather(Arena *arena, const Tree *tree, const NodeList *stores, const Rewrites *rewrites,
                       NodeEdits *node_edits);

/* Orders the edits of one node: parts by their position, insertions by their keys. */
int rewrite_compare_places(const Rewrite *first, const Rewrite *second);
/* How many new mappings the insertion at `position` has in common with the one before it. */
size_t node_edit_shared_keys(const NodeEdit *node_edit, size_t position);
/* Whether the item, or the entry with this key, is to be removed. */
bool node_edits_remove_entry(const NodeEdits *node_edits, const Node *first);

/* Whether `after` is `before` with exactly the intended differences. */
bool node_edits_fulfilled(Arena *arena, const NodeEdits *node_edits, const Tree *before, const Tree *after);

#endif
