#include "links/unchanged.h"

#include "links/binding.h"
#include "links/units.h"

static bool bindings_agree(const Binding *old, const Binding *new) {
    if (old->state != new->state || old->is_weak != new->is_weak ||
        old->targets.count != new->targets.count) {
        return false;
    }
    for (size_t i = 0; i < new->targets.count; i++) {
        if (entity_counterpart(new->targets.items[i]) != old->targets.items[i] ||
            entity_counterpart(old->targets.items[i]) != new->targets.items[i]) {
            return false;
        }
    }
    return true;
}

/* But for units that are new altogether. All that those hold is judged anyway. */
static bool keeps_its_units(Linker *linker, const Entity *old, const Entity *new) {
    const UnitList units = entity_units(linker, new, HEAD);
    size_t kept = 0;
    VEC_EACH (unit, &units) {
        const bool is_kept =
            *unit ? unit_holds(linker, *unit, old, BASE) : !entity_has_units(linker, old, BASE);
        if (!is_kept && !unit_is_new(linker, *unit)) {
            return false;
        }
        kept += is_kept;
    }
    return kept == entity_units(linker, old, BASE).count;
}

bool link_is_unchanged(Linker *linker, const Link *link, const Entity *source) {
    const Entity *old = entity_counterpart(source);
    if (!old || entity_counterpart(old) != source || !keeps_its_units(linker, old, source)) {
        return false;
    }
    const UnitList units = units_to_resolve_in(&(View){.linker = linker, .revision = HEAD}, link, source);
    VEC_EACH (unit, &units) {
        const View base = {.linker = linker, .revision = BASE, .unit = *unit};
        const Unit *earlier = units_to_resolve_in(&base, link, old).items[0];
        if (!bindings_agree(link_binding(linker, link, old, BASE, earlier),
                            link_binding(linker, link, source, HEAD, *unit))) {
            return false;
        }
    }
    return true;
}
