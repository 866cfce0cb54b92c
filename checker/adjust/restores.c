#include "adjust/restores.h"

#include "links/units.h"
#include "validate/touch.h"

typedef VEC(Override) Overrides;

static bool has_lost_its_target(const Binding *binding) {
    return binding->lost.count && binding->state != BINDING_HOLDS && binding->state != BINDING_NONE;
}

/* A layer that several units share loses its effect once for each. */
static Overrides overrides_without_effect(const Validation *validation) {
    Linker *linker = validation->linker;
    Toucher *toucher = toucher_new(linker, linker->arena);
    Overrides found = {0};
    VEC_EACH (rule, &validation->model->rules->rules) {
        const Link *link = (*rule)->link;
        const bool is_override = link && link->is_beneath && (*rule)->is_listed;
        const Entities sources = is_override ? contexts_to_judge(toucher, *rule) : (Entities){0};
        VEC_EACH (source, &sources) {
            const UnitList units = entity_units(linker, *source, HEAD);
            VEC_EACH (unit, &units) {
                const Binding *binding = link_binding(linker, link, *source, HEAD, *unit);
                if (has_lost_its_target(binding)) {
                    VEC_PUSH(validation->arena, &found, (Override){*rule, *source, binding->lost});
                }
            }
        }
    }
    return found;
}

/* A file of the head has the same id before and after the edits. */
static size_t *count_of(Arena *arena, Map *counts, const Override *override) {
    const size_t key[] = {override->rule->index, override->entity->file->id};
    return MAP_ENSURE(arena, counts, KEY_OF(key), size_t);
}

Override override_lost_to_edits(const Validation *before, const Validation *after) {
    const Overrides now = overrides_without_effect(after);
    const Overrides earlier = now.count ? overrides_without_effect(before) : (Overrides){0};
    Map counts = {0};
    VEC_EACH (override, &earlier) {
        ++*count_of(after->arena, &counts, override);
    }
    VEC_EACH (override, &now) {
        size_t *count = count_of(after->arena, &counts, override);
        if (!*count) {
            return *override;
        }
        --*count;
    }
    return (Override){0};
}
