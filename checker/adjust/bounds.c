#include "adjust/bounds.h"

static bool asks_for_edits(const Members *members, const Instance *instance) {
    VEC_EACH (use, &instance->uses) {
        if (use->role != ROLE_FOLLOWER && members_hold(members, use->cell)) {
            return true;
        }
    }
    return instance->standing == STANDING_VIOLATED;
}

static Value limit_of(View *view, const Bound *bound, const Formula *formula, Number (*round)(Number)) {
    if (!formula) {
        return (Value){0};
    }
    Value limit = view_evaluate(view, view->linker->arena, NULL, formula, bound->use->field.entity);
    const Sort sort = bound->spec->attribute->member.type.sort;
    if (limit.kind == VALUE_NUMBER && (sort == SORT_INTEGER || sort == SORT_BYTES)) {
        limit.number = round(limit.number);
    }
    return limit;
}

static void add_limits(const Members *members, const Instance *instance, const BoundSpec *spec,
                       Bounds *bounds) {
    Validation *validation = members->problem->validation;
    View view = instance_view(validation, instance);
    VEC_EACH (use, &instance->uses) {
        if (use->field.attribute != spec->attribute || !members_hold(members, use->cell) ||
            (spec->when && !view_test(&view, NULL, spec->when, use->field.entity))) {
            continue;
        }
        Bound bound = {.spec = spec, .instance = instance, .use = use};
        bound.min = limit_of(&view, &bound, spec->min, number_ceiling);
        bound.max = limit_of(&view, &bound, spec->max, number_floor);
        if (bound.min.kind == VALUE_NUMBER || bound.max.kind == VALUE_NUMBER) {
            VEC_PUSH(validation->arena, bounds, bound);
        }
    }
}

Bounds group_bounds(const Members *members) {
    Bounds bounds = {0};
    VEC_EACH (index, &members->group->constraints) {
        const Instance *instance = members->problem->constraints.items[*index];
        const Constraint *constraint = instance->rule->constraint;
        if (!constraint || !constraint->bounds.count || !asks_for_edits(members, instance)) {
            continue;
        }
        VEC_EACH (spec, &constraint->bounds) {
            if (spec->invariant) {
                VEC_PUSH(members->problem->validation->arena, &bounds,
                         (Bound){.spec = spec, .instance = instance});
            } else {
                add_limits(members, instance, spec, &bounds);
            }
        }
    }
    return bounds;
}

bool bound_allows(const Bound *bound, Value value) {
    const bool is_too_low = bound->min.kind == VALUE_NUMBER && value_compare(value, bound->min) < 0;
    const bool is_too_high = bound->max.kind == VALUE_NUMBER && value_compare(value, bound->max) > 0;
    return !is_too_low && !is_too_high;
}

static bool reads_overlay(const Instance *instance, const Overlay *overlay) {
    VEC_EACH (use, &instance->uses) {
        if (map_get(overlay, KEY_OF(use->field))) {
            return true;
        }
    }
    return false;
}

static bool allows_overlay(Validation *validation, const Bound *bound, const Overlay *overlay) {
    if (bound->use) {
        const Str *text = map_get(overlay, KEY_OF(bound->use->field));
        return !text || bound_allows(bound, value_parse(*text, bound->spec->attribute->member.type.sort));
    }
    View view = instance_view(validation, bound->instance);
    view.overlay = overlay;
    return !reads_overlay(bound->instance, overlay) ||
           !value_is(
               view_evaluate(&view, validation->arena, NULL, bound->spec->invariant, bound->instance->entity),
               false);
}

bool bounds_allow(Validation *validation, const Bounds *bounds, const Repairs *repairs) {
    Overlay overlay = {0};
    for (size_t i = 0; bounds->count && i < repairs->count; i++) {
        overlay_set(validation->arena, &overlay, repairs->items[i].cell, repairs->items[i].text);
    }
    VEC_EACH (bound, bounds) {
        if (!allows_overlay(validation, bound, &overlay)) {
            return false;
        }
    }
    return true;
}
