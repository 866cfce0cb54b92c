#include "links/linker.h"

#include "links/binding.h"
#include "links/copies.h"
#include "links/deployed_value.h"
#include "links/memory.h"
#include "links/sources.h"

static Entities find_targets(View *view, const Link *link, const Entity *source) {
    const UnitList units = units_to_resolve_in(view, link, source);
    Entities targets = {0};
    VEC_EACH (unit, &units) {
        const Binding *binding = link_binding(view->linker, link, source, view->revision, *unit);
        if (binding->state != BINDING_HOLDS && binding->state != BINDING_FOLLOWS) {
            continue;
        }
        view->is_doubtful |= binding->is_weak;
        if (units.count == 1) {
            return binding->targets;
        }
        VEC_EACH (target, &binding->targets) {
            VEC_PUSH(view->linker->arena, &targets, *target);
        }
    }
    entities_normalize(&targets);
    return targets;
}

typedef struct Referrers {
    Entities sources;
    bool is_doubtful;
} Referrers;

static Entities find_referrers(View *view, const Link *link, const Entity *target) {
    Linker *linker = view->linker;
    if (link_passes_over(view, link, target)) {
        return (Entities){0};
    }
    const Unit *unit =
        link->units != UNITS_IGNORE && view->unit && unit_holds(linker, view->unit, target, view->revision)
            ? view->unit
            : NULL;
    const uintptr_t key[] = {(uintptr_t)link, (uintptr_t)target, (uintptr_t)unit, view->revision};
    Referrers *referrers = map_get(&linker->referrers, KEY_OF(key));
    if (!referrers) {
        referrers = MAP_ENSURE(linker->arena, &linker->referrers, KEY_OF(key), Referrers);
        const Entities sources = link_possible_referrers(
            &(View){.linker = linker, .revision = view->revision, .unit = unit}, link, target);
        VEC_EACH (source, &sources) {
            // What another unit has in the same place is no part of this one.
            if (unit && link->units == UNITS_EACH && entity_has_units(linker, *source, view->revision) &&
                !unit_holds(linker, unit, *source, view->revision)) {
                continue;
            }
            View from = {linker, view->revision, unit, NULL, false};
            const Entities targets = find_targets(&from, link, *source);
            if (entities_contain(&targets, target)) {
                VEC_PUSH(linker->arena, &referrers->sources, *source);
                referrers->is_doubtful |= from.is_doubtful;
            }
        }
    }
    view->is_doubtful |= referrers->is_doubtful;
    return referrers->sources;
}

/* A sum over the referrers must count each once, though several units may deploy it in forms of their own. */
static Entities find_inverse(View *view, const Link *link, const Entity *target) {
    Linker *linker = view->linker;
    const Entities all = find_referrers(view, link, target);
    if (!linker->copies || link_reads_written(view, link, target)) {
        return all;
    }
    Entities deployed = {0};
    Map seen = {0};
    VEC_EACH (source, &all) {
        const Entity *written = entity_written(*source);
        if (view_supersedes(view, *source)) {
            continue;
        }
        const bool is_in_unit = view->unit && unit_holds(linker, view->unit, *source, view->revision);
        if (is_in_unit || map_add(linker->arena, &seen, KEY_OF(written))) {
            VEC_PUSH(linker->arena, &deployed, *source);
        } else {
            view->is_doubtful = true;
        }
    }
    return deployed;
}

void linker_forget_bindings(Linker *linker) {
    linker->bindings = linker->referrers = linker->indexes = linker->swept = linker->bound = (Map){0};
}

void linker_forget(Linker *linker) {
    const size_t rule_count = linker->model->rules->rules.count;
    arena_free(linker->arena);
    *linker =
        (Linker){.resolver = {link_resolve, find_targets, find_referrers, find_inverse, field_deployed_text},
                 .model = linker->model,
                 .earlier = linker->earlier,
                 .units = linker->units,
                 .copies = linker->copies,
                 .folders = linker->folders,
                 .allowance = linker->allowance,
                 .arena = linker->arena,
                 .first_alike = ARENA_ARRAY(linker->arena, const Link *, rule_count),
                 .steps = ARENA_ARRAY(linker->arena, size_t, rule_count)};
}

/* The allowance grows, so that what every step needs is not worked out over and over. After a step that went
 * far past it, as much may be held again at no further cost. */
bool linker_forget_if_large(Linker *linker) {
    enum { FAR_DIVISOR = 4, GROWTH_DIVISOR = 64 };
    const size_t size = arena_size(linker->arena);
    if (size <= linker->allowance) {
        return false;
    }
    const bool is_far_past = linker->allowance && size - linker->allowance > linker->allowance / FAR_DIVISOR;
    linker->allowance = is_far_past ? size : linker->allowance + linker->allowance / GROWTH_DIVISOR;
    linker_forget(linker);
    return true;
}

Linker *linker_new(Model *model) {
    enum { FIRST_ALLOWANCE = 24 * 1024 * 1024 };
    Linker *linker = ARENA_NEW(model->arena, Linker);
    *linker = (Linker){.model = model,
                       .allowance = model->set->forgets_eagerly ? 0 : FIRST_ALLOWANCE,
                       .arena = arena_child(model->arena)};
    linker_forget(linker);
    return linker;
}
