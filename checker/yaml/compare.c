/* Checks a rewritten file against what was intended, without trusting the code that spliced its text. */
#include "yaml/intent.h"
#include "yaml/spot.h"

typedef struct Comparison {
    Arena *arena;
    const Intents *intents;
    const Node **successors; /* by index before */
} Comparison;

static bool same_node(Comparison *comparison, const Node *before, const Node *after);

static bool is_removed(const Comparison *comparison, const Node *node) {
    const Intent *intent = comparison->intents->by_node[node->index];
    return intent && intent->removes;
}

static bool is_scalar(const Node *node, Str text) {
    return node && node->kind == NODE_SCALAR && str_equal(node_text(node), text);
}

static bool is_insertion(const Rewrite *edit, const Node *key) {
    for (size_t i = 0; key && is_scalar(key, edit->keys.items[i]); i++) {
        if (i + 1 == edit->keys.count) {
            return is_scalar(key->next, edit->text);
        }
        key = key->next->kind == NODE_MAPPING && key->next->length == 2 ? key->next->first : NULL;
    }
    return false;
}

static bool same_children(Comparison *comparison, const Node *before, const Node *after) {
    const size_t width = before->kind == NODE_MAPPING ? 2 : 1;
    const Node *next = node_children(after);
    for (const Node *child = before->first; child;) {
        const bool removed =
            is_removed(comparison, child) || (width == 2 && is_removed(comparison, child->next));
        for (size_t i = 0; i < width; i++, child = child->next) {
            if (!removed && (!next || !same_node(comparison, child, next))) {
                return false;
            }
            next = removed ? next : next->next;
        }
    }
    const Intent *intent = comparison->intents->by_node[before->index];
    for (size_t i = 0; intent && i < intent->edits.count; i++, next = next->next->next) {
        if (!next || !is_insertion(intent->edits.items[i], next)) {
            return false;
        }
    }
    return !next;
}

static bool same_node(Comparison *comparison, const Node *before, const Node *after) {
    const Intent *intent = comparison->intents->by_node[before->index];
    comparison->successors[before->index] = after;
    if (intent && intent->value.data) {
        return is_scalar(after, intent->value) && !node_is_null(after);
    }
    switch (before->kind) {
    case NODE_SCALAR:
        return is_scalar(after, node_text(before)) && before->style == after->style;
    case NODE_ALIAS:
        return after->kind == NODE_ALIAS && comparison->successors[before->target->index] == after->target;
    default:
        // A block that lost all of its children reads as null.
        if (after->kind != before->kind && !(before->length && node_is_null(after))) {
            return false;
        }
        if (after->kind == NODE_MAPPING && node_duplicate_key(comparison->arena, after) &&
            !node_duplicate_key(comparison->arena, before)) {
            return false;
        }
        return same_children(comparison, before, after);
    }
}

bool intents_fulfilled(Arena *arena, const Intents *intents, const Tree *before, const Tree *after) {
    Comparison comparison = {arena, intents, ARENA_ARRAY(arena, const Node *, before->node_count + 1)};
    for (size_t i = 0; i < before->documents.count && before->documents.count == after->documents.count;
         i++) {
        if (!same_node(&comparison, before->documents.items[i].root, after->documents.items[i].root)) {
            return false;
        }
    }
    return before->documents.count == after->documents.count;
}
