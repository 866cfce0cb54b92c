#include "links/helm/key_binding.h"

#include "links/helm/given.h"
#include "links/helm/read_binding.h"
#include "links/helm/reads.h"
#include "links/helm/renames.h"

static Entities child_keys(const Chart *chart, const Entity *holder) {
    Entities keys = {0};
    entity_add_children(chart->linker->arena, holder, chart->layout->key, &keys);
    return keys;
}

typedef struct Effect {
    bool had_one, may_have_one;
} Effect;

/* Of all that the key sets. */
static Effect effect_of(Chart *chart, const Entity *key) {
    const Entities children = child_keys(chart, key);
    ValuePath *path = value_path_of_key(chart, key).path;
    ValuePath *old = path ? value_path_before(path) : NULL;
    Effect effect = {0};
    if (old && !children.count) {
        effect =
            (Effect){value_path_readership(old) == READ_SURELY, value_path_readership(path) != READ_BY_NONE};
    }
    VEC_EACH (child, &children) {
        const Effect inner = effect_of(chart, *child);
        effect.had_one |= inner.had_one;
        effect.may_have_one |= inner.may_have_one;
    }
    return effect;
}

static bool has_lost_effect(Chart *chart, const Entity *key) {
    const Effect effect = effect_of(chart, key);
    return effect.had_one && !effect.may_have_one;
}

static bool is_for_removed_subchart(ValuePath *path) {
    const ValuePath *old = value_path_before(value_path_top(path));
    return old && old->subchart && !value_path_top(path)->subchart;
}

static bool is_default_of(const Chart *chart, const Entity *key) {
    return chart_has_as_defaults(chart, entity_enclosing(key, chart->layout->values));
}

static Binding lost_with(const Chart *chart, const Entity *old) {
    Binding binding = {.state = BINDING_DELETED};
    if (old) {
        VEC_PUSH(chart->linker->arena, &binding.lost, old);
    }
    return binding;
}

/* Only the outermost key that has lost its effect gives a finding, short of a subchart's section. */
static Binding judge_unread(Chart *chart, const Entity *key, ValuePath *path) {
    const bool is_nested = key->parent->type == chart->layout->key && !path->parent->subchart;
    if (!key_sets_value(chart->layout, key) ||
        (is_default_of(chart, key) && !value_path_top(path)->subchart)) {
        return (Binding){0};
    }
    const bool is_unread =
        !path->subchart && has_lost_effect(chart, key) && !(is_nested && has_lost_effect(chart, key->parent));
    return is_unread ? lost_with(chart, value_path_declaration(value_path_before(path))) : (Binding){0};
}

static bool has_sibling_named(const Chart *chart, const Entity *key, Str name) {
    const Entities siblings = child_keys(chart, key->parent);
    VEC_EACH (sibling, &siblings) {
        if ((*sibling)->place == key->place &&
            str_equal(field_text((Field){*sibling, chart->layout->key_name}), name)) {
            return true;
        }
    }
    return false;
}

static bool is_read_by_old_name(const ValuePath *path) {
    VEC_EACH (use, &path->reads) {
        if (use->renamed) {
            return true;
        }
    }
    return false;
}

static bool was_read(Chart *chart, const Entity *key, ValuePath *path) {
    return value_path_is_global(path) || effect_of(chart, key).had_one ||
           value_path_readership(value_path_before(path)) != READ_BY_NONE;
}

static Binding judge_rename(Chart *chart, const Entity *key, const ValueUse *use) {
    const KeyRename *rename = value_path_rename(use->path);
    const bool sets_value = key_sets_value(chart->layout, key);
    const bool is_needless =
        value_path_lies_in_free_map(use->path) || (sets_value && !was_read(chart, key, use->path));
    if ((sets_value ? rename->has_fallback : rename->is_kept) ||
        (is_needless && !chart->linker->model->is_stated)) {
        return (Binding){0};
    }
    Binding binding = lost_with(chart, entity_counterpart(use->renamed));
    if (rename->is_replaced || has_sibling_named(chart, key, use->path->name)) {
        return sets_value && !is_read_by_old_name(value_path_declaring(use->path)) ? binding : (Binding){0};
    }
    binding.state = BINDING_FOLLOWS;
    // While no read can follow, the old name is the one that has an effect.
    const bool is_premature = sets_value && value_path_keeps_old_reads(value_path_declaring(use->path));
    binding.signs = rename->signs | sign_if(is_premature, SIGN_UNSTATED);
    VEC_PUSH(chart->linker->arena, &binding.targets, use->renamed);
    return binding;
}

static Binding judge_at(ValueUse use, ChartRole role, bool is_reached, const Entity *key) {
    Chart *chart = use.path->chart;
    is_reached &= !value_path_is_global(use.path); // Any subchart may read it.
    const bool is_orphaned = is_reached && is_for_removed_subchart(use.path);
    const bool is_section = use.path == value_path_top(use.path) && (use.path->subchart || is_orphaned);
    if (is_section != (role == CHART_SECTION)) {
        return (Binding){0};
    }
    if (use.renamed) {
        return judge_rename(chart, key, &use);
    }
    if (is_orphaned) {
        const bool is_idle =
            is_section && key_sets_value(chart->layout, key) && !effect_of(chart, key).may_have_one;
        return is_idle ? lost_with(chart, value_path_declaration(value_path_before(use.path))) : (Binding){0};
    }
    Binding binding = is_reached ? judge_unread(chart, key, use.path) : (Binding){0};
    const Entity *declaration = value_path_declaration(use.path);
    if (!binding.state && declaration && declaration != key) {
        binding.state = BINDING_HOLDS;
        VEC_PUSH(chart->linker->arena, &binding.targets, declaration);
    }
    return binding;
}

static bool have_one_name(const ValueUses *uses) {
    VEC_EACH (use, uses) {
        if (!str_equal(use->path->name, uses->items[0].path->name)) {
            return false;
        }
    }
    return true;
}

/* A key that stands for several follows only when all of them have the new name. */
static Binding judge_in(Chart *chart, ChartRole role, bool is_reached, const Entity *key) {
    const ValueUses uses = value_paths_of_key(chart, key);
    Binding first = {0};
    VEC_EACH (use, &uses) {
        const Binding binding = judge_at(*use, role, is_reached, key);
        if (binding.state == BINDING_FOLLOWS) {
            return have_one_name(&uses) ? binding : lost_with(chart, binding.lost.items[0]);
        }
        first = first.state ? first : binding;
    }
    return first;
}

/* Values that are given to two charts serve both. */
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

Binding key_binding(Linker *linker, const ChartSpec *spec, const Charts *reached, const Entity *key,
                    Revision revision) {
    const Entity *values = entity_enclosing(key, spec->layout->values);
    const Charts given = values ? charts_given(linker, spec->layout, values, revision) : (Charts){0};
    Binding binding = {0};
    VEC_EACH (chart, &given) {
        binding = combine(binding, judge_in(*chart, spec->role, charts_contain(reached, *chart), key));
    }
    binding.signs |= sign_if(binding.state == BINDING_FOLLOWS &&
                                 values_go_elsewhere(linker, spec->layout, values, revision),
                             SIGN_UNSTATED);
    return binding;
}

static bool has_losses_below(const ValuePath *old, ValuePath *new) {
    const bool has_loss = (old->key && !new->key) || (old->subchart && !new->subchart) ||
                          (old->is_read && !new->is_read) || (old->is_whole && !new->is_whole);
    for (size_t i = 0; !has_loss && i < old->children.count; i++) {
        if (has_losses_below(old->children.items[i], value_path_child(new, old->children.items[i]->name))) {
            return true;
        }
    }
    return has_loss;
}

bool chart_has_losses(Chart *chart) {
    Chart *old = chart_counterpart(chart);
    if (!old) {
        return false;
    }
    chart_reads(old);
    chart_reads(chart);
    return has_losses_below(value_path_root(old), value_path_root(chart));
}

void add_given_keys(Chart *chart, Entities *found) {
    Arena *arena = chart->linker->arena;
    const EntityType *type = chart->layout->key;
    VEC_EACH (values, chart_overrides(chart)) {
        entity_add_nested(arena, *values, type, found);
    }
    const ValuePath *root = value_path_root(chart);
    VEC_EACH (top, &root->children) {
        const bool is_for_subchart =
            (*top)->subchart || (chart->revision == HEAD && is_for_removed_subchart(*top));
        if ((*top)->key && (is_for_subchart || root->has_imports || value_path_is_global(*top))) {
            VEC_PUSH(arena, found, (*top)->key);
            entity_add_nested(arena, (*top)->key, type, found);
        }
    }
}

static const Map *given_keys_by_name(Chart *chart) {
    Arena *arena = chart->linker->arena;
    if (chart->given_keys) {
        return chart->given_keys;
    }
    Map *by_name = ARENA_NEW(arena, Map);
    Entities keys = {0};
    add_given_keys(chart, &keys);
    VEC_EACH (key, &keys) {
        const Str name = field_text((Field){*key, chart->layout->key_name});
        if (name.data) {
            Entities *named = MAP_ENSURE(arena, by_name, name, Entities);
            VEC_PUSH(arena, named, *key);
        }
    }
    return chart->given_keys = by_name;
}

void add_keys_named_like(Chart *chart, const Entity *target, Entities *found) {
    const Entity *const forms[] = {target, entity_counterpart(target)};
    for (size_t i = 0; i < COUNT_OF(forms) && forms[i]; i++) {
        const Str name = field_text((Field){forms[i], chart->layout->key_name});
        const Entities *named = name.data ? map_get(given_keys_by_name(chart), name) : NULL;
        for (size_t j = 0; named && j < named->count; j++) {
            VEC_PUSH(chart->linker->arena, found, named->items[j]);
        }
    }
}
