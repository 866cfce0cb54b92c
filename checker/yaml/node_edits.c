#include "yaml/node_edits.h"

#include "support/map.h"
#include "yaml/spot.h"

typedef struct Gathering {
    Arena *arena;
    const Node **nodes;
    bool *is_store;
    uint32_t *uses; /* by node; NULL when the file has no alias */
    NodeEdits *node_edits;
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
        count_uses(gathering, &key);
    }
    const SpotList children = spot_children(gathering->arena, spot);
    VEC_EACH (child, &children) {
        count_uses(gathering, child);
    }
}

static void refuse(Gathering *gathering, const NodeEdit *use, Str reason) {
    VEC_EACH (edit, &use->edits) {
        (*edit)->refusal = reason;
    }
    gathering->refused = true;
}

int rewrite_compare_places(const Rewrite *first, const Rewrite *second) {
    int order = ORDER_OF(first->part.start, second->part.start);
    for (size_t i = 0; !order && i < first->keys.count && i < second->keys.count; i++) {
        order = str_compare(first->keys.items[i], second->keys.items[i]);
    }
    return order ? order : ORDER_OF(first->keys.count, second->keys.count);
}

static int compare_parts(const void *left, const void *right) {
    return rewrite_compare_places(*(Rewrite *const *)left, *(Rewrite *const *)right);
}

size_t node_edit_shared_keys(const NodeEdit *node_edit, size_t position) {
    if (position == 0 || position >= node_edit->edits.count) {
        return 0;
    }
    const StrList *before = &node_edit->edits.items[position - 1]->keys;
    const StrList *own = &node_edit->edits.items[position]->keys;
    size_t shared = 0;
    while (shared + 1 < before->count && shared + 1 < own->count &&
           str_equal(before->items[shared], own->items[shared])) {
        shared++;
    }
    return shared;
}

static bool is_removed(const NodeEdits *node_edits, const Node *node) {
    return node_edits->by_node[node->index] && node_edits->by_node[node->index]->removes;
}

bool node_edits_remove_entry(const NodeEdits *node_edits, const Node *first) {
    return is_removed(node_edits, first) ||
           (first->parent->kind == NODE_MAPPING && is_removed(node_edits, first->next));
}

static void work_out_value(Gathering *gathering, NodeEdit *use) {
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

static bool same_insertions(const NodeEdit *left, const NodeEdit *right) {
    for (size_t i = 0; i < left->edits.count && left->edits.count == right->edits.count; i++) {
        if (compare_parts(&left->edits.items[i], &right->edits.items[i]) != 0 ||
            !str_equal(left->edits.items[i]->text, right->edits.items[i]->text)) {
            return false;
        }
    }
    return left->edits.count == right->edits.count;
}

static bool same_effect(const NodeEdit *left, const NodeEdit *right) {
    if (left->removes || right->removes) {
        return left->removes == right->removes;
    }
    return left->value.data ? right->value.data && str_equal(left->value, right->value)
                            : same_insertions(left, right);
}

typedef VEC(NodeEdit *) Uses;

/* Makes one edit for `node` when all of its uses ask for the same. */
static bool settle(Gathering *gathering, const Node *node, const Uses *uses) {
    if (gathering->uses && uses->count < gathering->uses[node->index]) {
        return false;
    }
    VEC_EACH (use, uses) {
        if (!same_effect(*use, uses->items[0])) {
            return false;
        }
    }
    if (!gathering->node_edits->by_node[node->index]) {
        NodeEdit *node_edit = arena_copy(gathering->arena, uses->items[0], sizeof(NodeEdit));
        node_edit->node = node;
        gathering->node_edits->by_node[node->index] = node_edit;
        VEC_PUSH(gathering->arena, &gathering->node_edits->all, node_edit);
    }
    return true;
}

static Uses gather_uses(Gathering *gathering, const Rewrites *rewrites) {
    Uses uses = {0};
    Map by_site = {0};
    VEC_EACH (item, rewrites) {
        const uint32_t site[] = {(*item)->node, (*item)->via};
        NodeEdit *use = MAP_ENSURE(gathering->arena, &by_site, KEY_OF(site), NodeEdit);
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
static const Node *edited_node(const Gathering *gathering, const NodeEdit *use, bool at_anchor) {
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
        if (!gathering->node_edits->by_node[node->index] &&
            !(is_possible && settle(gathering, node, map_get(&by_node, KEY_OF(node->index))))) {
            VEC_PUSH(gathering->arena, &left, *use);
        }
    }
    return left;
}

static bool will_have_key(const Gathering *gathering, const Node *mapping, Str key) {
    const NodeEdit *node_edit = gathering->node_edits->by_node[mapping->index];
    for (size_t i = 0; node_edit && i < node_edit->edits.count; i++) {
        if (node_edit->edits.items[i]->keys.count &&
            str_equal(node_edit->edits.items[i]->keys.items[0], key)) {
            return true;
        }
    }
    const Spot spot = spot_root(mapping);
    return spot_find(&spot, key, &(Spot){0}, NULL);
}

/* `heir` merges `source`. It would gain what is inserted there, and fall back on it for what it loses. */
static void guard_heir(Gathering *gathering, const Node *heir, const Node *source) {
    const NodeEdit *node_edit = gathering->node_edits->by_node[source->index];
    for (size_t i = 0; node_edit && i < node_edit->edits.count; i++) {
        const StrList *keys = &node_edit->edits.items[i]->keys;
        if (keys->count && !will_have_key(gathering, heir, keys->items[0])) {
            refuse(gathering, node_edit,
                   STR("the mapping is merged into others, which do not all need this edit"));
        }
    }
    for (const Node *key = heir->first; key; key = key->next->next) {
        if (node_edits_remove_entry(gathering->node_edits, key) &&
            will_have_key(gathering, source, node_text(node_resolve(key)))) {
            refuse(gathering,
                   gathering->node_edits
                       ->by_node[(is_removed(gathering->node_edits, key) ? key : key->next)->index],
                   STR("a merged entry would take its place"));
        }
    }
}

static void guard_merges(Gathering *gathering, const Node *heir, const Node *node) {
    const bool is_mapping = node->kind == NODE_MAPPING;
    if (is_mapping && node != heir) {
        guard_heir(gathering, heir, node);
    }
    for (const Node *child = node_children(node); child; child = child->next) {
        const bool is_source = !is_mapping || node_is_merge_key(child);
        child = is_mapping ? child->next : child;
        if (is_source) {
            guard_merges(gathering, heir, node_resolve(child));
        }
    }
}

bool node_edits_gather(Arena *arena, const Tree *tree, const NodeList *stores, const Rewrites *rewrites,
                       NodeEdits *node_edits) {
    *node_edits = (NodeEdits){.by_node = ARENA_ARRAY(arena, NodeEdit *, tree->node_count + 1)};
    Gathering gathering = {.arena = arena, .nodes = tree_nodes(arena, tree), .node_edits = node_edits};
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
    for (size_t i = 0; gathering.uses && i < tree->node_count; i++) {
        if (gathering.nodes[i]->has_merge && gathering.uses[i]) {
            guard_merges(&gathering, gathering.nodes[i], gathering.nodes[i]);
        }
    }
    return !gathering.refused;
}
