#include "model/relocation.h"

#include "support/pairing.h"

/* As deep as "#/components/schemas/Pet". What lies deeper moves with what holds it. */
enum { DEEPEST_MOVE = 3 };

/* `old` is the same place in the base, or NULL. */
static void index_new_keys(Relocations *relocations, Branch *branch, Branch *old, size_t depth) {
    Outline *outline = relocations->outline;
    if (depth == DEEPEST_MOVE || !branch_is(branch, NODE_MAPPING)) {
        return;
    }
    VEC_EACH (child, branch_children(outline, branch)) {
        const Str key = spot_key_text(&(*child)->spot);
        Branch *old_child = old && key.data ? branch_find(outline, old, key) : NULL;
        if (!old_child && key.data) {
            Branches *namesakes = MAP_ENSURE(outline->model->arena, &relocations->by_key, key, Branches);
            VEC_PUSH(outline->model->arena, namesakes, *child);
        }
        index_new_keys(relocations, *child, old_child, depth + 1);
    }
}

static void index_changed_files(Relocations *relocations) {
    Outline *outline = relocations->outline;
    relocations->is_indexed = true;
    VEC_EACH (file, &outline->model->changed_files[HEAD]) {
        const Branches roots = outline_roots(outline, file_entity(*file));
        const ModelFile *old_file = model_find_file(outline->model, BASE, (*file)->source->path);
        const Branches old = old_file ? outline_roots(outline, file_entity(old_file)) : (Branches){0};
        if (roots.count != 1 || (old_file && !old.count)) {
            continue;
        }
        if (!old_file) {
            VEC_PUSH(outline->model->arena, &relocations->new_files, roots.items[0]);
        }
        index_new_keys(relocations, roots.items[0], old_file ? old.items[0] : NULL, 0);
    }
}

/* References are left out, because a move rewrites them. */
static void add_features(Relocations *relocations, const Spot *spot, uint64_t path, Features *features) {
    Arena *arena = relocations->outline->model->arena;
    if (spot->node->kind == NODE_SCALAR) {
        const bool is_reference = str_list_contains(&relocations->spec->open, spot_key_text(spot));
        VEC_PUSH(arena, features, hash_mix(path, is_reference ? 0 : str_hash(node_text(spot->node))));
    }
    const SpotList children = spot_children(arena, spot);
    VEC_EACH (child, &children) {
        add_features(relocations, child, hash_mix(path, str_hash(spot_key_text(child))), features);
    }
}

static const Features *features_of(Relocations *relocations, const Branch *branch) {
    Features *features =
        MAP_ENSURE(relocations->outline->model->arena, &relocations->features, KEY_OF(branch), Features);
    if (!features->count) {
        add_features(relocations, &branch->spot, 0, features);
        features_sort(features);
    }
    return features;
}

static bool are_equal(Relocations *relocations, const Branch *old, const Branch *new) {
    const Features *before = features_of(relocations, old);
    const Features *after = features_of(relocations, new);
    return before->count == after->count && features_similarity(before, after) >= 1;
}

static bool share_a_value(Relocations *relocations, const Branch *old, const Branch *new) {
    return features_similarity(features_of(relocations, old), features_of(relocations, new)) > 0;
}

static bool has_same_pointer(const Branch *old, const Branch *new) {
    while (old->parent && new->parent && str_equal(spot_key_text(&old->spot), spot_key_text(&new->spot))) {
        old = old->parent;
        new = new->parent;
    }
    return !old->parent && !new->parent;
}

/* A lone `type: string` is the same in too many places to tell where one of them went. */
static bool is_copy(Relocations *relocations, const Branch *old, const Branch *new) {
    return features_of(relocations, old)->count > 1 && are_equal(relocations, old, new);
}

/* The key or item that was left behind in the old file still has its parent there. */
static bool left_alone(Relocations *relocations, const Branch *old) {
    const Entity *file = entity_counterpart(old->root);
    const Branches roots = file ? outline_roots(relocations->outline, file) : (Branches){0};
    const Branches way = branch_way(relocations->outline->model->arena, old->parent);
    Branch *parent = roots.count ? roots.items[0] : NULL;
    for (size_t i = 0; parent && i < way.count; i++) {
        parent = branch_find(relocations->outline, parent, spot_key_text(&way.items[i]->spot));
    }
    return parent != NULL;
}

/* With `may_differ`, it is a guess: a key under the same pointer that has kept some of its values. */
static Relocation relocation_of_key(Relocations *relocations, const Branch *old, size_t depth,
                                    bool may_differ) {
    const Branches *namesakes = map_get(&relocations->by_key, spot_key_text(&old->spot));
    Relocation found = {.depth = depth};
    for (size_t i = 0; namesakes && i < namesakes->count; i++) {
        Branch *new = namesakes->items[i];
        const bool is_in_place = has_same_pointer(old, new);
        const bool fits = may_differ    ? is_in_place && share_a_value(relocations, old, new)
                          : is_in_place ? are_equal(relocations, old, new)
                                        : is_copy(relocations, old, new);
        if (!fits) {
            continue;
        }
        if (found.branch) {
            return (Relocation){0};
        }
        found.branch = new;
        // The `id` of a deleted Pet is not the `id` of a new Order, however alike the two are.
        found.is_sure = !may_differ && (is_in_place || left_alone(relocations, old) ||
                                        are_equal(relocations, old->parent, new->parent));
    }
    return found;
}

/* A file has no key to confirm what it is, so this is never sure. */
static Relocation relocation_to_own_file(Relocations *relocations, const Branch *old, size_t depth) {
    Relocation found = {.depth = depth};
    VEC_EACH (root, &relocations->new_files) {
        if (!is_copy(relocations, old, *root)) {
            continue;
        }
        if (found.branch) {
            return (Relocation){0};
        }
        found.branch = *root;
    }
    return found;
}

/* Most of a description may go to one file, while this very schema goes to a second one too. */
static bool has_several_homes(Relocations *relocations, const Branches *way) {
    const Branch *old = way->items[(way->count < DEEPEST_MOVE ? way->count : DEEPEST_MOVE) - 1];
    const Branches *namesakes =
        old->spot.key ? map_get(&relocations->by_key, spot_key_text(&old->spot)) : NULL;
    size_t homes = 0;
    for (size_t i = 0; namesakes && i < namesakes->count; i++) {
        homes += has_same_pointer(old, namesakes->items[i]);
    }
    return homes > 1;
}

Relocation relocation_of(Relocations *relocations, const Branches *way) {
    if (!relocations->is_indexed) {
        index_changed_files(relocations);
    }
    Relocation found = {0};
    for (size_t i = 0; !found.branch && i < way->count && i < DEEPEST_MOVE && way->items[i]->spot.key; i++) {
        found = relocation_of_key(relocations, way->items[i], i + 1, false);
    }
    const size_t depth = way->count < DEEPEST_MOVE ? way->count : DEEPEST_MOVE;
    if (!found.branch && depth && way->items[depth - 1]->spot.key) {
        found = relocation_of_key(relocations, way->items[depth - 1], depth, true);
    }
    if (found.branch && has_several_homes(relocations, way)) {
        return (Relocation){0};
    }
    for (size_t i = 0; !found.branch && i < way->count; i++) {
        found = relocation_to_own_file(relocations, way->items[i], i + 1);
    }
    return found;
}
