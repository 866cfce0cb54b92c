/* Checks a rewritten file against what was intended, without trusting the code that spliced its text. */
#include "yaml/node_edits.h"
#include "yaml/spot.h"

typedef struct Comparison {
    Arena *arena;
    const NodeEdits *node_edits;
    const Node **successors; /* by index before */
} Comparison;

static bool same_node(Comparison *comparison, const Node *before, const Node *after);

static bool is_scalar(const Node *node, Str text) {
    return node && node->kind == NODE_SCALAR && str_equal(node_text(node), text);
}

/* Whether the entries from `key` on are just the insertions from `*done` on that share `depth` keys. */
static bool are_insertions(const NodeEdit *node_edit, size_t *done, size_t depth, const Node *key) {
    for (const size_t first = *done; key; key = key->next->next) {
        if (*done == node_edit->edits.count ||
            (*done > first && node_edit_shared_keys(node_edit, *done) != depth)) {
            return false;
        }
        const Rewrite *edit = node_edit->edits.items[*done];
        const Node *value = key->next;
        const bool is_leaf = depth + 1 == edit->keys.count;
        *done += is_leaf;
        if (edit->kind != REWRITE_INSERT || !is_scalar(key, edit->keys.items[depth]) ||
            !(is_leaf ? is_scalar(value, edit->text)
                      : value->kind == NODE_MAPPING && value->first &&
                            are_insertions(node_edit, done, depth + 1, value->first))) {
            return false;
        }
    }
    return true;
}

static bool same_children(Comparison *comparison, const Node *before, const Node *after) {
    const size_t width = before->kind == NODE_MAPPING ? 2 : 1;
    const Node *next = node_children(after);
    for (const Node *child = before->first; child;) {
        const bool removed = node_edits_remove_entry(comparison->node_edits, child);
        for (size_t i = 0; i < width; i++, child = child->next) {
            if (!removed && (!next || !same_node(comparison, child, next))) {
                return false;
            }
            next = removed ? next : next->next;
        }
    }
    const NodeEdit *node_edit = comparison->node_edits->by_node[before->index];
    size_t done = 0;
    return node_edit
               ? width == 2 && are_insertions(node_edit, &done, 0, next) && done == node_edit->edits.count
               : !next;
}

static bool same_node(Comparison *comparison, const Node *before, const Node *after) {
    const NodeEdit *node_edit = comparison->node_edits->by_node[before->index];
    comparison->successors[before->index] = after;
    const bool has_properties = before->outer < before->start;
    if (before->is_tagged != after->is_tagged || has_properties != (after->outer < after->start)) {
        return false;
    }
    if (node_edit && node_edit->value.data) {
        return is_scalar(after, node_edit->value) && !node_is_null(after);
    }
    switch (before->kind) {
    case NODE_SCALAR:
        return is_scalar(after, node_text(before)) && before->style == after->style;
    case NODE_ALIAS:
        return after->kind == NODE_ALIAS && comparison->successors[before->target->index] == after->target;
    default:
        // A block that lost all of its children reads as null.
        if (after->kind != before->kind &&
            !(before->style == STYLE_BLOCK && node_is_null(after) && !after->length)) {
            return false;
        }
        if (after->kind == NODE_MAPPING && node_duplicate_key(comparison->arena, after) &&
            !node_duplicate_key(comparison->arena, before)) {
            return false;
        }
        return same_children(comparison, before, after);
    }
}

bool node_edits_fulfilled(Arena *arena, const NodeEdits *node_edits, const Tree *before, const Tree *after) {
    Comparison comparison = {arena, node_edits, ARENA_ARRAY(arena, const Node *, before->node_count + 1)};
    for (size_t i = 0; i < before->documents.count && before->documents.count == after->documents.count;
         i++) {
        if (!same_node(&comparison, before->documents.items[i].root, after->documents.items[i].root)) {
            return false;
        }
    }
    return before->documents.count == after->documents.count;
}
