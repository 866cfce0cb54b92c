#include "yaml/intent.h"

#include "support/map.h"
#include "yaml/spot.h"

typedef struct Gathering {
    Arena *arena;
    const Node **nodes;
    bool *is_store;
    uint32_t *uses; /* by node; NULL when the file has no alias */
    Intents *intents;
    bool refused;
} Gathering;

static void count_spot(Gathering *gathering, const Spot *spot) {
    gathering->uses[spot->node->index]++;
    gathering->uses[spot->written->index] += spot->written != spot->node;
}

static void count_uses(Gathering *gathering, const Spot *spot) {
    if (!spot->via && gathering->is_store[spot->written->index]) {
        return;
    }
    count_spot(gathering, spot);
    if (spot->key) {
        const Spot key = spot_of_key(spot);
        count_spot(gathering, &key);
    }
    const SpotList children = spot_children(gathering->arena, spot);
    VEC_EACH (child, &children) {
        count_uses(gathering, child);
    }
}

static void refuse(Gathering *gathering, const Intent *use, Str reason) {
    VEC_EACH (edit, &use->edits) {
        (*edit)->refusal = reason;
    }
    gathering->refused = true;
}

static int compare_parts(const void *left, const void *right) {
    const Rewrite *first = *(Rewrite *const *)left;
    const Rewrite *second = *(Rewrite *const *)right;
    const int order = ORDER_OF(first->part.start, second->part.start);
    return order || !first->keys.count || !second->keys.count
               ? order
               : str_compare(first->keys.items[0], second->keys.items[0]);
}

static void work_out_value(Gathering *gathering, Intent *use) {
    VEC_SORT(&use->edits, compare_parts);
    const Str old = node_text(node_resolve(use->node));
    Buf value = {.arena = gathering->arena};
    size_t done = 0;
    bool sets = false;
    VEC_EACH (item, &use->edits) {
        const Rewrite *edit = *item;
        use->removes |= edit->kind == REWRITE_REMOVE;
        if (edit->kind != REWRITE_VALUE && edit->kind != REWRITE_PART) {
            continue;
        }
        const Span part = edit->kind == REWRITE_PART ? edit->part : (Span){0, old.length};
        if (!old.data || part.start < done) {
            refuse(gathering, use, STR("two edits overlap"));
        }
        buf_add(&value, str_slice(old, done, part.start));
        buf_add(&value, edit->text);
        done = part.end;
        sets = true;
    }
    buf_add(&value, str_skip(old, done));
    use->value = sets && !use->removes ? str_copy(gathering->arena, buf_str(&value)) : STR_NONE;
}

static bool same_insertions(const Intent *left, const Intent *right) {
    for (size_t i = 0; i < left->edits.count && left->edits.count == right->edits.count; i++) {
        if (compare_parts(&left->edits.items[i], &right->edits.items[i]) != 0 ||
            !str_equal(left->edits.items[i]->text, right->edits.items[i]->text)) {
            return false;
        }
    }
    return left->edits.count == right->edits.count;
}

static bool same_effect(const Intent *left, const Intent *right) {
    if (left->removes || right->removes) {
        return left->removes == right->removes;
    }
    return left->value.data ? right->value.data && str_equal(left->value, right->value)
                            : same_insertions(left, right);
}

typedef VEC(Intent *) Uses;

/* Makes one intent for `node` when all of its uses ask for the same. */
static bool settle(Gathering *gathering, const Node *node, const Uses *uses) {
    if (gathering->uses && uses->count < gathering->uses[node->index]) {
        return false;
    }
    VEC_EACH (use, uses) {
        if (!same_effect(*use, uses->items[0])) {
            return false;
        }
    }
    if (!gathering->intents->by_node[node->index]) {
        Intent *intent = arena_copy(gathering->arena, uses->items[0], sizeof(Intent));
        intent->node = node;
        gathering->intents->by_node[node->index] = intent;
        VEC_PUSH(gathering->arena, &gathering->intents->all, intent);
    }
    return true;
}

static Uses gather_uses(Gathering *gathering, const Rewrites *rewrites) {
    Uses uses = {0};
    Map by_site = {0};
    VEC_EACH (item, rewrites) {
        const uint32_t site[] = {(*item)->node, (*item)->via};
        Intent *use = MAP_ENSURE(gathering->arena, &by_site, KEY_OF(site), Intent);
        if (!use->node) {
            use->node = gathering->nodes[(*item)->node];
            VEC_PUSH(gathering->arena, &uses, use);
        }
        VEC_PUSH(gathering->arena, &use->edits, *item);
    }
    VEC_EACH (use, &uses) {
        work_out_value(gathering, *use);
    }
    return uses;
}

/* Removing an item takes away what is written there, even an alias. An alias that counts as no use cannot
 * speak for its anchor. */
static const Node *edited_node(const Gathering *gathering, const Intent *use, bool at_anchor) {
    const bool is_counted = !gathering->uses || gathering->uses[use->node->index];
    return at_anchor && is_counted && !use->removes ? node_resolve(use->node) : use->node;
}

/* Returns the uses that are left over. */
static Uses settle_all(Gathering *gathering, const Uses *uses, bool at_anchor) {
    Map by_node = {0};
    VEC_EACH (use, uses) {
        const uint32_t index = edited_node(gathering, *use, at_anchor)->index;
        Uses *same = MAP_ENSURE(gathering->arena, &by_node, KEY_OF(index), Uses);
        VEC_PUSH(gathering->arena, same, *use);
    }
    Uses left = {0};
    VEC_EACH (use, uses) {
        const Node *node = edited_node(gathering, *use, at_anchor);
        const bool is_possible = at_anchor || (node->kind == NODE_ALIAS && (*use)->value.data);
        if (!gathering->intents->by_node[node->index] &&
            !(is_possible && settle(gathering, node, map_get(&by_node, KEY_OF(node->index))))) {
            VEC_PUSH(gathering->arena, &left, *use);
        }
    }
    return left;
}

bool intents_gather(Arena *arena, const Tree *tree, const NodeList *stores, const Rewrites *rewrites,
                    Intents *intents) {
    *intents = (Intents){.by_node = ARENA_ARRAY(arena, Intent *, tree->node_count + 1)};
    Gathering gathering = {.arena = arena, .nodes = tree_nodes(arena, tree), .intents = intents};
    if (tree->has_alias) {
        gathering.uses = ARENA_ARRAY(arena, uint32_t, tree->node_count);
        gathering.is_store = ARENA_ARRAY(arena, bool, tree->node_count);
        VEC_EACH (store, stores) {
            gathering.is_store[(*store)->index] = true;
        }
        VEC_EACH (document, &tree->documents) {
            const Spot root = spot_root(document->root);
            count_uses(&gathering, &root);
        }
    }
    const Uses uses = gather_uses(&gathering, rewrites);
    const Uses not_all_alike = settle_all(&gathering, &uses, true);
    const Uses stuck = settle_all(&gathering, &not_all_alike, false);
    VEC_EACH (use, &stuck) {
        refuse(&gathering, *use, STR("the value is anchored, and not all of its uses need this edit"));
    }
    return !gathering.refused;
}
