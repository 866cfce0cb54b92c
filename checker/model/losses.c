#include "model/losses.h"

#include "model/outline.h"

typedef struct Comparison {
    Arena *arena, scratch;
    const StrList *names;
    Losses losses;
    bool has_loss; /* in the container at hand */
} Comparison;

/* An item has no key of its own, so it goes by the nearest one above it. */
static void note_loss(Comparison *comparison, const Spot *old) {
    while (old && !spot_key_text(old).data) {
        old = old->parent;
    }
    comparison->has_loss = true;
    if (old) {
        map_add(comparison->arena, &comparison->losses.keys, spot_key_text(old));
    } else {
        comparison->losses.has_unnamed = true;
    }
}

static bool have_same_names(const Comparison *comparison, const Spot *old, const Spot *new) {
    VEC_EACH (name, comparison->names) {
        Spot before;
        Spot after;
        if (spot_find(old, *name, &before, NULL) && spot_find(new, *name, &after, NULL) &&
            !str_equal(node_text(before.node), node_text(after.node))) {
            return false;
        }
    }
    return str_equal(node_text(old->node), node_text(new->node));
}

static void compare(Comparison *comparison, const Spot *old, const Spot *new);

/* Items without names show that they have moved only by their content. */
static void compare_items(Comparison *comparison, const SpotList *old, const SpotList *new) {
    for (size_t i = 0; i < old->count; i++) {
        const Spot *item = &old->items[i];
        if (i >= new->count || !have_same_names(comparison, item, &new->items[i]) ||
            (old->count != new->count &&spot_hash(&comparison->scratch, item) !=
             spot_hash(&comparison->scratch, &new->items[i]))) {
            note_loss(comparison, item);
            return;
        }
        compare(comparison, item, &new->items[i]);
    }
}

static void compare_entries(Comparison *comparison, const SpotList *old, const SpotList *new) {
    size_t same = 0;
    while (same < old->count && same < new->count &&str_equal(spot_key_text(&old->items[same]),
                                                              spot_key_text(&new->items[same]))) {
        same++;
    }
    Map by_key = {0};
    for (size_t i = same; same < old->count && i < new->count; i++) {
        map_put(&comparison->scratch, &by_key, spot_key_text(&new->items[i]), &new->items[i]);
    }
    for (size_t i = 0; i < old->count; i++) {
        const Spot *value = i < same ? &new->items[i] : map_get(&by_key, spot_key_text(&old->items[i]));
        if (value) {
            compare(comparison, &old->items[i], value);
        } else {
            note_loss(comparison, &old->items[i]);
        }
    }
}

static void compare(Comparison *comparison, const Spot *old, const Spot *new) {
    if (old->node->kind == NODE_SCALAR) {
        return;
    }
    if (old->node->kind != new->node->kind) {
        note_loss(comparison, old);
        return;
    }
    const SpotList before = spot_children(&comparison->scratch, old);
    const SpotList after = spot_children(&comparison->scratch, new);
    (old->node->kind == NODE_MAPPING ? compare_entries : compare_items)(comparison, &before, &after);
}

static void compare_entity(Comparison *comparison, Model *model, const Entity *entity) {
    const NodeList old = outline_nodes(model, entity_counterpart(entity));
    const NodeList new = outline_nodes(model, entity);
    comparison->has_loss = false;
    for (size_t i = 0; i < old.count && !entity->file->skip; i++) {
        const Spot before = spot_root(old.items[i]);
        if (i < new.count) {
            const Spot after = spot_root(new.items[i]);
            compare(comparison, &before, &after);
        } else {
            note_loss(comparison, &before);
        }
    }
    if (comparison->has_loss) {
        VEC_PUSH(model->arena, &comparison->losses.containers, entity);
    }
    arena_reset(&comparison->scratch);
}

Losses losses_find(Model *model, const Link *link) {
    Comparison comparison = {.arena = model->arena, .names = &link->pointer->names};
    VEC_EACH (file, &model->changed_files[HEAD]) {
        VEC_EACH (entity, &(*file)->entities) {
            if (!(*file)->source->is_verbatim && (*entity)->type == link->to && entity_counterpart(*entity)) {
                compare_entity(&comparison, model, *entity);
            }
        }
    }
    arena_free(&comparison.scratch);
    return comparison.losses;
}

bool losses_concern(const Losses *losses, const PointerSteps *steps) {
    VEC_EACH (step, steps) {
        if (losses->has_unnamed || map_get(&losses->keys, step->name) ||
            (step->field.data && map_get(&losses->keys, step->field))) {
            return true;
        }
    }
    return false;
}
