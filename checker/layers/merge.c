#include "layers/merge.h"

typedef struct Merge {
    PieceArena *memory;
    const MergeRules *rules;
    bool is_keyed;
} Merge;

/* The key that a value stands under, and the key above that. */
typedef struct Position {
    Str parent, key;
} Position;

static Piece *merge_value(const Merge *merge, Piece *old, Piece *patch, Position position);

static bool has_directive(const Piece *piece, const char *directive) {
    return str_is(piece_text(piece_get(piece, STR("$patch"))), directive);
}

static bool is_directive(Str key) {
    return str_is(key, "$patch") || str_is(key, "$retainKeys") || str_starts(key, STR("$setElementOrder/")) ||
           str_starts(key, STR("$deleteFromPrimitiveList/"));
}

/* As "- $patch: replace" is, which speaks for its whole list. */
static bool is_only_directive(const Piece *item) {
    return item->children.count == 1 && piece_get(item, STR("$patch"));
}

static const StrList *keys_of_list(const Merge *merge, Position position) {
    VEC_EACH (list, &merge->rules->keyed_lists) {
        if (merge->is_keyed && str_equal(list->list, position.key) &&
            (!list->parent.data || str_equal(list->parent, position.parent))) {
            return &list->keys;
        }
    }
    return NULL;
}

static Piece *merge_mapping(const Merge *merge, Piece *old, Piece *patch, Position position) {
    const bool starts_afresh = !old || old->kind != NODE_MAPPING || has_directive(patch, "replace");
    Piece *merged = starts_afresh ? piece_new(merge->memory, NODE_MAPPING, patch->from) : old;
    VEC_EACH (child, &patch->children) {
        const Str key = child->key->text;
        if (is_directive(key)) {
            continue;
        }
        Piece *value =
            merge_value(merge, piece_get(merged, key), child->value, (Position){position.key, key});
        if (value) {
            piece_put(merge->memory, merged, child->key, value);
        } else if (piece_get(merged, key)) {
            piece_remove(merged, piece_find(merged, key));
        }
    }
    return merged;
}

/* Only the first key must be given: a port may leave out its protocol. */
static bool is_same_item(const StrList *keys, const Piece *old, const Piece *patch) {
    for (size_t i = 0; i < keys->count; i++) {
        const Str left = piece_text(piece_get(old, keys->items[i]));
        const Str right = piece_text(piece_get(patch, keys->items[i]));
        if (left.data && right.data ? !str_equal(left, right) : i == 0) {
            return false;
        }
    }
    return keys->count > 0;
}

/* Takes it out of `items`. NULL when there is none. */
static Piece *take_same_item(const StrList *keys, Piece *items, const Piece *patch) {
    for (size_t i = 0; i < items->children.count; i++) {
        Piece *item = items->children.items[i].value;
        if (is_same_item(keys, item, patch)) {
            piece_remove(items, i);
            return item;
        }
    }
    return NULL;
}

/* The patch only picks the item by these values, so they stay those of the layer beneath. */
static void drop_merge_keys(const StrList *keys, const Piece *old, Piece *patch) {
    VEC_EACH (key, keys) {
        if (piece_text(piece_get(old, *key)).data && piece_get(patch, *key) &&
            !has_directive(patch, "replace")) {
            piece_remove(patch, piece_find(patch, *key));
        }
    }
}

static bool list_has_directive(const Piece *list, const char *directive) {
    VEC_EACH (item, &list->children) {
        if (is_only_directive(item->value) && has_directive(item->value, directive)) {
            return true;
        }
    }
    return false;
}

/* The items of the patch come first, in its order. A later JSON patch counts them so. */
static Piece *merge_list(const Merge *merge, Piece *old, Piece *patch, Position position) {
    if (list_has_directive(patch, "delete")) {
        return NULL;
    }
    const bool keeps_items = old && old->kind == NODE_SEQUENCE && !list_has_directive(patch, "replace");
    const StrList *keys = keeps_items ? keys_of_list(merge, position) : NULL;
    Piece *merged = piece_new(merge->memory, NODE_SEQUENCE, keys ? old->from : patch->from);
    VEC_EACH (item, &patch->children) {
        if (is_only_directive(item->value)) {
            continue;
        }
        Piece *same = keys ? take_same_item(keys, old, item->value) : NULL;
        if (same) {
            drop_merge_keys(keys, same, item->value);
        }
        Piece *value = merge_value(merge, same, item->value, position);
        if (value) {
            VEC_PUSH(merge->memory->arena, &merged->children, (Child){NULL, value});
        }
    }
    for (size_t i = 0; keys && i < old->children.count; i++) {
        VEC_PUSH(merge->memory->arena, &merged->children, old->children.items[i]);
    }
    return merged;
}

/* `old` may be NULL, and so is the result when the patch removes the value. */
static Piece *merge_value(const Merge *merge, Piece *old, Piece *patch, Position position) {
    if (patch->is_null || has_directive(patch, "delete")) {
        return NULL;
    }
    if (patch->kind == NODE_MAPPING) {
        return merge_mapping(merge, old, patch, position);
    }
    return patch->kind == NODE_SEQUENCE ? merge_list(merge, old, patch, position) : patch;
}

Piece *merge_fragment(PieceArena *memory, const MergeRules *rules, bool is_keyed, Piece *document,
                      Piece *fragment) {
    if (fragment->kind != NODE_MAPPING) {
        return document;
    }
    VEC_EACH (path, &rules->kept) {
        piece_set_at(memory, fragment, *path, piece_at(document, *path));
    }
    return merge_value(&(Merge){memory, rules, is_keyed}, document, fragment, (Position){0});
}
