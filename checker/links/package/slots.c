#include "links/package/slots.h"

#include "model/renames.h"

static Str key_name(const Package *package, const Entity *key) {
    return field_text((Field){key, package->layout->key_name});
}

Slot *slot_child(Slot *parent, Str name) {
    Arena *arena = parent->package->linker->arena;
    Slot *child = MAP_ENSURE(arena, &parent->by_name, name, Slot);
    if (!child->package) {
        *child = (Slot){.package = parent->package, .parent = parent, .name = name};
        VEC_PUSH(arena, &parent->children, child);
    }
    return child;
}

static void add_defaults(Slot *slot, const Entity *holder) {
    Package *package = slot->package;
    Entities keys = {0};
    entity_add_children(package->linker->arena, holder, package->layout->key, &keys);
    VEC_EACH (key, &keys) {
        if (key_name(package, *key).data) {
            // Of a key that is written twice, one may be renamed while the other keeps the name.
            const SlotUse use = slot_follow(slot, key_name(package, *key));
            const bool is_twin = use.renamed && use.renamed->file == (*key)->file;
            Slot *child = is_twin ? slot_child(slot, key_name(package, *key)) : use.slot;
            child->key = *key;
            add_defaults(child, *key);
        }
    }
}

Slot *slot_root(Package *package) {
    Linker *linker = package->linker;
    if (package->slots) {
        return package->slots;
    }
    Slot *root = package->slots = ARENA_NEW(linker->arena, Slot);
    root->package = package;
    VEC_EACH (part, package_parts(package)) {
        slot_child(root, part->name)->part = part;
    }
    const Entities documents = package_defaults(package);
    VEC_EACH (document, &documents) {
        add_defaults(root, *document);
    }
    return root;
}

Slot *slot_inner(Slot *slot) {
    if (slot->part) {
        return slot->part->package ? slot_root(slot->part->package) : NULL;
    }
    Slot *parent = slot->parent ? slot_inner(slot->parent) : NULL;
    return parent ? slot_child(parent, slot->name) : NULL;
}

static const Entity *own_declaration(const Slot *slot) {
    return slot->part && slot->part->key ? slot->part->key : slot->key;
}

Slot *slot_declaring(Slot *slot) {
    Slot *inner = slot_inner(slot);
    Slot *declaring = inner ? slot_declaring(inner) : NULL;
    return declaring && own_declaration(declaring) ? declaring : slot;
}

const Entity *slot_declaration(Slot *slot) {
    return own_declaration(slot_declaring(slot));
}

Slot *slot_before(Slot *slot) {
    if (!slot->parent) {
        Package *old = package_counterpart(slot->package);
        return old ? slot_root(old) : NULL;
    }
    Slot *parent = slot_before(slot->parent);
    if (!parent) {
        return NULL;
    }
    const Entity *key = slot_declaration(slot);
    if (key && entity_is_renamed(key)) {
        Slot *old = slot_child(parent, key_name(slot->package, entity_counterpart(key)));
        if (slot_declaration(old) == entity_counterpart(key)) {
            return old;
        }
    }
    return slot_child(parent, slot->name);
}

/* Under one name, `host: a` cannot stand for `hosts: [a]`. */
static bool has_same_shape(Model *model, const Entity *old, const Entity *new) {
    const Node *before = model_node(model, old);
    const Node *after = model_node(model, new);
    return before->kind == after->kind || node_is_null(before) || node_is_null(after);
}

/* Another chart in a dependency's place has other values. */
static bool is_same_part(const Part *old, const Part *new) {
    if (!old || !new) {
        return !old && !new;
    }
    return str_equal(old->own_name, new->own_name) ||
           (old->package && new->package &&package_counterpart(old->package) == new->package);
}

static bool may_be_renamed(Slot *old, Slot *new) {
    const Entity *key = slot_declaration(new);
    Model *model = new->package->linker->model;
    const Signs signs = rename_signs(model, key);
    return signs_have(signs, SIGN_SAME_PLACE | SIGN_LIKE_NAME | SIGN_DISTINCTIVE_CONTENT) &&
           has_same_shape(model, entity_counterpart(key), key) &&
           is_same_part(slot_declaring(old)->part, slot_declaring(new)->part);
}

SlotUse slot_follow(Slot *parent, Str name) {
    const SlotUse as_written = {.slot = slot_child(parent, name)};
    Slot *old_parent = parent->package->revision == HEAD ? slot_before(parent) : NULL;
    Slot *old = old_parent ? slot_child(old_parent, name) : NULL;
    const Entity *old_key = old ? slot_declaration(old) : NULL;
    const Entity *key = old_key ? entity_counterpart(old_key) : NULL;
    if (!key || !entity_is_renamed(key) || !key_name(parent->package, key).data) {
        return as_written;
    }
    Slot *new = slot_child(parent, key_name(parent->package, key));
    const Entity *namesake = slot_declaration(as_written.slot);
    if (slot_declaration(new) != key || (namesake && namesake->file == key->file) ||
        !may_be_renamed(old, new)) {
        return as_written;
    }
    return (SlotUse){.slot = new, .renamed = key};
}

Slot *slot_top(Slot *slot) {
    while (slot->parent && slot->parent->parent) {
        slot = slot->parent;
    }
    return slot;
}

bool slot_holds(const Slot *outer, const Slot *inner) {
    while (inner && inner != outer) {
        inner = inner->parent;
    }
    return inner != NULL;
}

/* A definition of a schema may stand under itself, and under very many keys. */
enum { MOST_DETOURS = 256 };

static SlotUses places_of_key(Package *package, const Entity *key, size_t *detours);

static SlotUses places_of_values(Package *package, const Entity *values, size_t *detours) {
    const PackageLayout *layout = package->layout;
    Arena *arena = package->linker->arena;
    SlotUses places = {0};
    if (!layout->under || !value_is(field_value((Field){values, layout->is_inner}), true)) {
        VEC_PUSH(arena, &places, (SlotUse){.slot = slot_root(package)});
        return places;
    }
    View view = {.linker = package->linker, .revision = package->revision};
    const Entities holders = view_entities(&view, NULL, layout->under, values);
    for (size_t i = 0; i < holders.count && ++*detours <= MOST_DETOURS; i++) {
        const SlotUses more = places_of_key(package, holders.items[i], detours);
        VEC_EACH (place, &more) {
            VEC_PUSH(arena, &places, *place);
        }
    }
    return places;
}

static SlotUses places_of_key(Package *package, const Entity *key, size_t *detours) {
    const EntityType *holder = key->parent->type;
    SlotUses places = {0};
    if (!key_name(package, key).data) {
        return places;
    }
    if (holder == package->layout->key) {
        places = places_of_key(package, key->parent, detours);
    } else if (holder == package->layout->values) {
        places = places_of_values(package, key->parent, detours);
    } else {
        VEC_PUSH(package->linker->arena, &places, (SlotUse){.slot = slot_root(package)});
    }
    VEC_EACH (place, &places) {
        *place = slot_follow(place->slot, key_name(package, key));
    }
    return places;
}

SlotUses slots_of_key(Package *package, const Entity *key) {
    size_t detours = 0;
    const SlotUses places = places_of_key(package, key, &detours);
    return detours > MOST_DETOURS ? (SlotUses){0} : places;
}

SlotUse slot_of_key(Package *package, const Entity *key) {
    const SlotUses places = slots_of_key(package, key);
    return places.count ? places.items[0] : (SlotUse){0};
}
