#include "yaml/spot.h"

#include "support/map.h"

Spot spot_root(const Node *node) {
    return (Spot){.node = node_resolve(node), .written = node};
}

Spot spot_of_key(const Spot *entry) {
    return (Spot){
        .node = node_resolve(entry->key), .written = entry->key, .parent = entry->parent, .via = entry->via};
}

Str spot_key_text(const Spot *entry) {
    return entry->key ? node_text(node_resolve(entry->key)) : STR_NONE;
}

static uint32_t via_through(uint32_t via, const Node *written) {
    return written->kind == NODE_ALIAS ? (uint32_t)hash_mix(via, written->index) | 1 : via;
}

uint32_t spot_inner_via(const Spot *spot) {
    return via_through(spot->via, spot->written);
}

static Spot child_spot(const Spot *parent, const Node *key, const Node *value, uint32_t via) {
    return (Spot){node_resolve(value), value, key, parent, via, NULL};
}

static bool find_in(const Spot *parent, const Node *mapping, uint32_t via, Str wanted, Spot *value,
                    const Node **duplicate);

/* "<<" takes a mapping or a list of mappings, of which the earlier win. */
static bool find_merged(const Spot *parent, const Node *written, uint32_t via, Str wanted, Spot *value,
                        const Node **duplicate) {
    const Node *node = node_resolve(written);
    via = via_through(via, written);
    if (node->kind == NODE_MAPPING) {
        return find_in(parent, node, via, wanted, value, duplicate);
    }
    for (const Node *item = node_children(node); item; item = item->next) {
        if (find_merged(parent, item, via, wanted, value, duplicate)) {
            return true;
        }
    }
    return false;
}

static bool find_in(const Spot *parent, const Node *mapping, uint32_t via, Str wanted, Spot *value,
                    const Node **duplicate) {
    bool found = false;
    for (const Node *key = mapping->first; key; key = key->next->next) {
        const Node *name = node_resolve(key);
        if (name->length != wanted.length || name->kind != NODE_SCALAR ||
            !str_equal(node_text(name), wanted)) {
            continue;
        }
        if (found && duplicate) {
            *duplicate = key;
        }
        *value = child_spot(parent, key, key->next, via);
        found = true;
    }
    for (const Node *key = mapping->first; key && mapping->has_merge && !found; key = key->next->next) {
        found = node_is_merge_key(key) && find_merged(parent, key->next, via, wanted, value, duplicate);
    }
    return found;
}

bool spot_find(const Spot *mapping, Str key, Spot *value, const Node **duplicate) {
    return mapping->node->kind == NODE_MAPPING &&
           find_in(mapping, mapping->node, spot_inner_via(mapping), key, value, duplicate);
}

typedef struct Merging {
    Arena *arena;
    const Spot *parent;
    SpotList entries;
    Map taken;
} Merging;

static void merge_entries(Merging *merging, const Node *node, uint32_t via) {
    if (node->kind != NODE_MAPPING) {
        for (const Node *item = node_children(node); item; item = item->next) {
            merge_entries(merging, node_resolve(item), via_through(via, item));
        }
        return;
    }
    for (const Node *key = node->first; key; key = key->next->next) {
        if (!node_is_merge_key(key) &&
            map_add(merging->arena, &merging->taken, node_text(node_resolve(key)))) {
            VEC_PUSH(merging->arena, &merging->entries, child_spot(merging->parent, key, key->next, via));
        }
    }
    for (const Node *key = node->first; key; key = key->next->next) {
        if (node_is_merge_key(key)) {
            merge_entries(merging, node_resolve(key->next), via_through(via, key->next));
        }
    }
}

SpotList spot_children(Arena *arena, const Spot *collection) {
    const Node *node = collection->node;
    const uint32_t via = spot_inner_via(collection);
    if (!node_children(node)) {
        return (SpotList){0};
    }
    if (node->has_merge) {
        Merging merging = {.arena = arena, .parent = collection};
        merge_entries(&merging, node, via);
        return merging.entries;
    }
    const bool is_mapping = node->kind == NODE_MAPPING;
    SpotList children = {.capacity = is_mapping ? node->length / 2 : node->length};
    children.items = ARENA_ARRAY(arena, Spot, children.capacity);
    for (const Node *child = node->first; child; child = child->next) {
        const Node *key = is_mapping ? child : NULL;
        child = is_mapping ? child->next : child;
        Spot *spot = &children.items[children.count++];
        *spot = child_spot(collection, key, child, via);
        spot->previous = is_mapping || child == node->first ? NULL : spot[-1].written;
    }
    return children;
}

static bool repeats_earlier_key(const Node *mapping, const Node *key, Str text) {
    for (const Node *other = mapping->first; other != key; other = other->next->next) {
        if (node_text(node_resolve(other)).data && str_equal(node_text(node_resolve(other)), text)) {
            return true;
        }
    }
    return false;
}

const Node *node_duplicate_key(Arena *arena, const Node *mapping) {
    enum { CHILDREN_WORTH_A_MAP = 32 };
    Map seen = {0};
    for (const Node *key = mapping->first; key; key = key->next->next) {
        const Str text = node_text(node_resolve(key));
        if (!text.data || node_is_merge_key(key)) {
            continue;
        }
        if (mapping->length < CHILDREN_WORTH_A_MAP ? repeats_earlier_key(mapping, key, text)
                                                   : !map_add(arena, &seen, text)) {
            return key;
        }
    }
    return NULL;
}
