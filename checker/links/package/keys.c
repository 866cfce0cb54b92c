#include "links/package/keys.h"

#include "links/package/reads.h"
#include "links/package/renames.h"
#include "links/package/supplies.h"
#include "links/package/words.h"

static Entities child_keys(const Package *package, const Entity *holder) {
    Entities keys = {0};
    entity_add_children(package->linker->arena, holder, package->layout->key, &keys);
    return keys;
}

typedef struct Effect {
    bool had_one, may_have_one;
} Effect;

/* Of all that the key sets. */
static Effect effect_of(Package *package, const Entity *key) {
    const Entities children = child_keys(package, key);
    Slot *slot = slot_of_key(package, key).slot;
    Slot *old = slot ? slot_before(slot) : NULL;
    Effect effect = {0};
    if (old && !children.count) {
        effect = (Effect){slot_readership(old) == READ_SURELY, slot_readership(slot) != READ_BY_NONE};
    }
    VEC_EACH (child, &children) {
        const Effect inner = effect_of(package, *child);
        effect.had_one |= inner.had_one;
        effect.may_have_one |= inner.may_have_one;
    }
    return effect;
}

static bool has_lost_effect(Package *package, const Entity *key) {
    const Effect effect = effect_of(package, key);
    return effect.had_one && !effect.may_have_one;
}

static bool is_for_removed_part(Slot *slot) {
    const Slot *old = slot_before(slot_top(slot));
    return old && old->part && !slot_top(slot)->part;
}

static bool is_default_of(const Package *package, const Entity *key) {
    return package_has_as_defaults(package, entity_enclosing(key, package->layout->values));
}

static Binding lost_with(const Package *package, const Entity *old) {
    Binding binding = {.state = BINDING_DELETED};
    if (old) {
        VEC_PUSH(package->linker->arena, &binding.lost, old);
    }
    return binding;
}

/* Only the outermost key that has lost its effect gives a finding. */
static Binding judge_unread(Package *package, const Entity *key, Slot *slot) {
    const bool is_nested = key->parent->type == package->layout->key;
    if (!key_sets_value(package->layout, key) || (is_default_of(package, key) && !slot_top(slot)->part) ||
        !has_lost_effect(package, key) || (is_nested && has_lost_effect(package, key->parent))) {
        return (Binding){0};
    }
    return lost_with(package, slot_declaration(slot_before(slot)));
}

static bool has_sibling_named(const Package *package, const Entity *key, Str name) {
    const Entities siblings = child_keys(package, key->parent);
    VEC_EACH (sibling, &siblings) {
        if ((*sibling)->place == key->place &&
            str_equal(field_text((Field){*sibling, package->layout->key_name}), name)) {
            return true;
        }
    }
    return false;
}

static bool is_read_by_old_name(const Slot *slot) {
    VEC_EACH (use, &slot->reads) {
        if (use->renamed) {
            return true;
        }
    }
    return false;
}

static bool was_read(Package *package, const Entity *key, Slot *slot) {
    return effect_of(package, key).had_one || slot_readership(slot_before(slot)) != READ_BY_NONE;
}

static Binding judge_rename(Package *package, const Entity *key, const SlotUse *use) {
    const KeyRename *rename = slot_rename(use->slot);
    const bool sets_value = key_sets_value(package->layout, key);
    if (rename->is_kept || slot_lies_in_free_map(use->slot) ||
        (sets_value && !was_read(package, key, use->slot))) {
        return (Binding){0};
    }
    Binding binding = lost_with(package, entity_counterpart(use->renamed));
    if (rename->is_replaced || has_sibling_named(package, key, use->slot->name)) {
        return sets_value && !is_read_by_old_name(slot_declaring(use->slot)) ? binding : (Binding){0};
    }
    binding.state = BINDING_FOLLOWS;
    // While no read can follow, the old name is the one that has an effect.
    const bool is_premature = sets_value && slot_keeps_old_reads(slot_declaring(use->slot));
    binding.signs = rename->signs | sign_if(is_premature, SIGN_UNSTATED);
    VEC_PUSH(package->linker->arena, &binding.targets, use->renamed);
    return binding;
}

static bool is_among(const Packages *packages, const Package *package) {
    VEC_EACH (item, packages) {
        if (*item == package) {
            return true;
        }
    }
    return false;
}

static Binding judge_at(SlotUse use, PackageRole role, bool is_reached, const Entity *key) {
    Package *package = use.slot->package;
    if (slot_is_shared(use.slot)) {
        return (Binding){0};
    }
    const bool is_orphaned = is_reached && is_for_removed_part(use.slot);
    const bool is_section = use.slot == slot_top(use.slot) && (use.slot->part || is_orphaned);
    if (is_section != (role == PACKAGE_SECTION)) {
        return (Binding){0};
    }
    if (use.renamed) {
        return judge_rename(package, key, &use);
    }
    if (is_orphaned) {
        const bool is_idle =
            is_section && key_sets_value(package->layout, key) && !effect_of(package, key).may_have_one;
        return is_idle ? lost_with(package, slot_declaration(slot_before(use.slot))) : (Binding){0};
    }
    Binding binding = is_reached ? judge_unread(package, key, use.slot) : (Binding){0};
    const Entity *declaration = slot_declaration(use.slot);
    if (!binding.state && declaration && declaration != key) {
        binding.state = BINDING_HOLDS;
        VEC_PUSH(package->linker->arena, &binding.targets, declaration);
    }
    return binding;
}

static bool have_one_name(const SlotUses *uses) {
    VEC_EACH (use, uses) {
        if (!str_equal(use->slot->name, uses->items[0].slot->name)) {
            return false;
        }
    }
    return true;
}

/* A key that stands for several follows only when all of them have the new name. */
static Binding judge_in(Package *package, PackageRole role, bool is_reached, const Entity *key) {
    const SlotUses uses = slots_of_key(package, key);
    Binding first = {0};
    VEC_EACH (use, &uses) {
        const Binding binding = judge_at(*use, role, is_reached, key);
        if (binding.state == BINDING_FOLLOWS) {
            return have_one_name(&uses) ? binding : lost_with(package, binding.lost.items[0]);
        }
        first = first.state ? first : binding;
    }
    return first;
}

/* Values that are given to two packages serve both. */
static Binding combine(Binding first, Binding second) {
    if (!first.state || !second.state) {
        return first.state ? first : second;
    }
    const bool is_shared =
        (first.state == BINDING_FOLLOWS || second.state == BINDING_FOLLOWS) &&
        !(first.state == second.state && first.targets.items[0] == second.targets.items[0]);
    if (is_shared) {
        Binding follows = first.state == BINDING_FOLLOWS ? first : second;
        follows.state = BINDING_DIVERGES;
        follows.note = "these values are also given to something that keeps that name";
        return follows;
    }
    return first.state == BINDING_DELETED ? second : first;
}

Binding key_binding(Linker *linker, const PackageSpec *spec, const Packages *reached, const Entity *key,
                    Revision revision) {
    const Entity *values = entity_enclosing(key, spec->layout->values);
    const Packages given = values ? packages_given(linker, spec->layout, values, revision) : (Packages){0};
    Binding binding = {0};
    VEC_EACH (package, &given) {
        binding = combine(binding, judge_in(*package, spec->role, is_among(reached, *package), key));
    }
    return binding;
}

static bool has_losses_below(const Slot *old, Slot *new) {
    const bool has_loss = (old->key && !new->key) || (old->part && !new->part) ||
                          (old->is_read && !new->is_read) || (old->is_whole && !new->is_whole);
    for (size_t i = 0; !has_loss && i < old->children.count; i++) {
        if (has_losses_below(old->children.items[i], slot_child(new, old->children.items[i]->name))) {
            return true;
        }
    }
    return has_loss;
}

bool package_has_losses(Package *package) {
    Package *old = package_counterpart(package);
    if (!old) {
        return false;
    }
    package_reads(old);
    package_reads(package);
    return has_losses_below(slot_root(old), slot_root(package));
}

void add_given_keys(Package *package, Entities *found) {
    Arena *arena = package->linker->arena;
    const EntityType *type = package->layout->key;
    VEC_EACH (values, package_overrides(package)) {
        entity_add_nested(arena, *values, type, found);
    }
    VEC_EACH (top, &slot_root(package)->children) {
        const bool is_for_part = (*top)->part || (package->revision == HEAD && is_for_removed_part(*top));
        if ((*top)->key && is_for_part) {
            VEC_PUSH(arena, found, (*top)->key);
            entity_add_nested(arena, (*top)->key, type, found);
        }
    }
}
