#include "links/sources.h"

#include "links/binding.h"
#include "links/copies.h"
#include "links/helm/charts.h"
#include "links/helm/link.h"
#include "links/paths.h"
#include "links/search.h"
#include "links/selector.h"

enum {
    LARGE_FILE = 512,
    SOURCES_WORTH_KEEPING = 64,
    /* A list is long past this, and is tested against only so many targets before it is taken whole. */
    LONG_LIST = 32,
    MOST_TESTS_OF_A_LIST = 8,
};

/* The search for the sources of several targets. With a namesake of everything in each of 300 overlays, 300
 * targets have the same 300 candidates, which must not cost 90,000 tests. */
typedef struct Sweep {
    View view;
    const Link *link;
    Revision wanted;   /* that of the result; the view's may be the base */
    const View *asker; /* unless NULL, only sources that are bound to the target in this view matter */
    const Entity *asked_about;
    Arena *scratch;
    Map tests, taken; /* counts by list, and a set of candidates */
    Entities *found;
} Sweep;

typedef struct Target {
    const Entity *entity;
    Entities labels;
    bool is_any; /* every candidate is taken */
} Target;

/* What a candidate of the view's revision is in the wanted one. NULL when it cannot be a source. */
static const Entity *kept_form(const Sweep *sweep, const Entity *source) {
    if (source->type != sweep->link->from || !entity_is_in(source, sweep->view.revision) ||
        (source->file->copy_number && link_is_about_files(sweep->link))) {
        return NULL;
    }
    return sweep->view.revision == sweep->wanted ? source : entity_counterpart(source);
}

static void offer(Sweep *sweep, const Entity *source, const Target *target) {
    const Link *link = sweep->link;
    const Entity *kept = kept_form(sweep, source);
    if (!kept || map_get(&sweep->taken, KEY_OF(source))) {
        return;
    }
    const bool is_by_selector = link->select.term_key && !link->match.count && !link->within;
    if (target->is_any || ((!is_by_selector || selector_could_match(link, source, &target->labels)) &&
                           link_values_match(&sweep->view, link, source, target->entity))) {
        map_add(sweep->scratch, &sweep->taken, KEY_OF(source));
        VEC_PUSH(sweep->scratch, sweep->found, kept);
    }
}

/* The sources of one long list, by the targets that they are bound to in any unit. */
typedef struct BoundIndex {
    size_t questions;
    bool is_complete;
    Map by_target;
    Entities unsettled; /* those that were being resolved, further up the stack */
} BoundIndex;

static void enter_source(const Sweep *sweep, BoundIndex *index, const Entity *source) {
    Linker *linker = sweep->view.linker;
    const View everywhere = {.linker = linker, .revision = sweep->wanted};
    const UnitList units = units_to_resolve_in(&everywhere, sweep->link, source);
    VEC_EACH (unit, &units) {
        const Binding *binding = link_binding(linker, sweep->link, source, sweep->wanted, *unit);
        if (binding_is_in_progress(binding)) {
            VEC_PUSH(linker->arena, &index->unsettled, source);
        }
        VEC_EACH (target, &binding->targets) {
            Entities *bound = MAP_ENSURE(linker->arena, &index->by_target, KEY_OF(*target), Entities);
            if (!bound->count || bound->items[bound->count - 1] != source) {
                VEC_PUSH(linker->arena, bound, source);
            }
        }
    }
}

/* NULL until the list has been asked about so often that resolving all of it is cheaper. */
static const BoundIndex *bound_index(const Sweep *sweep, const Entities *list, bool are_terms) {
    Linker *linker = sweep->view.linker;
    const uintptr_t key[] = {(uintptr_t)sweep->link, (uintptr_t)list->items, list->count,
                             sweep->view.revision, sweep->wanted};
    BoundIndex *index = MAP_ENSURE(linker->arena, &linker->bound, KEY_OF(key), BoundIndex);
    if (index->questions++ == MOST_TESTS_OF_A_LIST) {
        VEC_EACH (item, list) {
            const Entity *kept = kept_form(sweep, are_terms ? (*item)->parent : *item);
            if (kept) {
                enter_source(sweep, index, kept);
            }
        }
        index->is_complete = true;
    }
    return index->is_complete ? index : NULL;
}

static void take_all(Sweep *sweep, Entities sources) {
    VEC_EACH (source, &sources) {
        VEC_PUSH(sweep->scratch, sweep->found, *source);
    }
}

static void take_bound(Sweep *sweep, const BoundIndex *index) {
    const View *asker = sweep->asker;
    const Entities *bound = map_get(&index->by_target, KEY_OF(sweep->asked_about));
    take_all(sweep, index->unsettled);
    if (bound && asker->unit && sweep->link->units == UNITS_EACH) {
        take_all(sweep, lists_in_region(asker, &(EntityLists){&bound, 1, 1}, (Region){.unit = asker->unit}));
        take_all(sweep, list_outside_units(asker, bound));
    } else if (bound) {
        take_all(sweep, *bound);
    }
}

static void offer_lists(Sweep *sweep, EntityLists lists, const Target *target, bool are_terms) {
    VEC_EACH (list, &lists) {
        const bool is_long = (*list)->count > LONG_LIST;
        const BoundIndex *index = is_long && sweep->asker ? bound_index(sweep, *list, are_terms) : NULL;
        if (index) {
            take_bound(sweep, index);
            continue;
        }
        const size_t tests =
            is_long ? (*MAP_ENSURE(sweep->scratch, &sweep->tests, KEY_OF(*list), size_t))++ : 0;
        for (size_t i = 0; tests <= MOST_TESTS_OF_A_LIST && i < (*list)->count; i++) {
            const Entity *item = (*list)->items[i];
            offer(sweep, are_terms ? item->parent : item,
                  tests < MOST_TESTS_OF_A_LIST ? target : &(Target){.is_any = true});
        }
    }
}

/* The sources whose `within` may lead to the container. A long list is kept, and so has one address. */
static const Entities *sources_naming(Sweep *sweep, const Entity *container) {
    Linker *linker = sweep->view.linker;
    const uintptr_t key[] = {(uintptr_t)sweep->link->within, (uintptr_t)container, sweep->view.revision};
    Entities *sources = map_get(&linker->indexes, KEY_OF(key));
    if (sources) {
        return sources;
    }
    ARENA_ON_STACK(scratch);
    Backtrack walk = {.linker = linker, .revision = sweep->view.revision, .arena = &scratch};
    VEC_EACH (route, &sweep->link->within->results) {
        backtrack(&walk, *route, container);
    }
    const bool is_kept = walk.visited.count > LONG_LIST;
    sources = is_kept ? MAP_ENSURE(linker->arena, &linker->indexes, KEY_OF(key), Entities)
                      : ARENA_NEW(sweep->scratch, Entities);
    *sources = entities_copy(is_kept ? linker->arena : sweep->scratch, &walk.origins);
    arena_free(&scratch);
    return sources;
}

/* Within one unit, the patches of other units are no relatives of the target. */
static View view_around(const Sweep *sweep, const Entity *target) {
    View view = sweep->view;
    if (sweep->link->units == UNITS_EACH) {
        const UnitList units = entity_units(view.linker, target, view.revision);
        view.unit = units.count == 1 ? units.items[0] : NULL;
    }
    return view;
}

static EntityLists sources_around(Sweep *sweep, const Entity *target) {
    const Link *link = sweep->link;
    const View view = view_around(sweep, target);
    EntityLists lists = {0};
    for (const Entity *container = target; container; container = container->parent) {
        const bool may_be_named = &container->type->class == link->within->root->type.class;
        const Entities family = may_be_named ? link_containers_around(&view, link, container) : (Entities){0};
        VEC_EACH (member, &family) {
            const Entities *sources = sources_naming(sweep, *member);
            VEC_PUSH(sweep->scratch, &lists, sources);
        }
    }
    return lists;
}

static void sweep_for(Sweep *sweep, const Entity *entity) {
    const View *view = &sweep->view;
    const Link *link = sweep->link;
    if (link_passes_over(view, link, entity)) {
        return;
    }
    Target target = {.entity = entity};
    // In a large file, the references of one value are fewer than all of those around the target.
    const bool is_better_looked_up = link->match.count && entity->file->entities.count > LARGE_FILE;
    if (link->path.attribute) {
        const Entities sources = path_link_sources(view->linker, link, entity);
        VEC_EACH (source, &sources) {
            offer(sweep, *source, &target);
        }
    } else if (link->within && !is_better_looked_up) {
        offer_lists(sweep, sources_around(sweep, entity), &target, false);
    } else if (link->match.count) {
        offer_lists(sweep, link_sources_by_value(view, link, entity), &target, false);
    } else if (link->select.term_key) {
        const View around = view_around(sweep, entity);
        target.labels = selector_labels(&around, link, entity);
        offer_lists(sweep, selector_possible_terms(view, link, &target.labels), &target, true);
    } else {
        offer_lists(sweep, lists_of_type(view->linker, link->from), &target, false);
    }
}

static Entities find_possible_sources(Linker *linker, const Link *link, const Entities *targets,
                                      Revision revision, const View *asker) {
    ARENA_ON_STACK(scratch);
    Entities found = {0};
    Sweep sweeps[REVISIONS];
    for (Revision each = BASE; each < REVISIONS; each++) {
        sweeps[each] = (Sweep){.view = {.linker = linker, .revision = each},
                               .link = link,
                               .wanted = revision,
                               .scratch = &scratch,
                               .asker = asker,
                               .asked_about = targets->items[0],
                               .found = &found};
    }
    VEC_EACH (target, targets) {
        const Entity *old = revision == HEAD ? entity_counterpart(*target) : NULL;
        sweep_for(&sweeps[revision], *target);
        if (old) {
            sweep_for(&sweeps[BASE], old);
        }
    }
    entities_normalize(&found);
    found = entities_copy(linker->arena, &found);
    arena_free(&scratch);
    return found;
}

static bool same_pairs(const AttributePairs *left, const AttributePairs *right) {
    return left->count == right->count &&
           (!left->count || memcmp(left->items, right->items, left->count * sizeof *left->items) == 0);
}

/* The first link that has the same sources for any target. Many differ only in their conditions. */
static const Link *first_alike(const RuleSet *rules, const Link *link) {
    for (size_t i = 0; link->match.count && !link->within && i < link->rule->index; i++) {
        const Link *other = rules->rules.items[i]->link;
        if (other && !other->within && same_pairs(&link->match, &other->match) &&
            same_pairs(&link->agree, &other->agree) && link->is_beneath == other->is_beneath &&
            link->merges == other->merges && link_is_about_files(link) == link_is_about_files(other) &&
            !link_has_chart_search(other) &&
            (link->units == UNITS_IGNORE) == (other->units == UNITS_IGNORE)) {
            return other;
        }
    }
    return link;
}

static const Link *link_first_alike(Linker *linker, const Link *link) {
    const Link **alike = &linker->first_alike[link->rule->index];
    *alike = *alike ? *alike : first_alike(linker->model->rules, link);
    return *alike;
}

Entities link_possible_sources(Linker *linker, const Link *link, const Entity *target, Revision revision) {
    if (link_has_chart_search(link)) {
        return chart_sources(linker, link, target, revision);
    }
    const uintptr_t key[] = {(uintptr_t)link_first_alike(linker, link), (uintptr_t)target, revision};
    const Entities *known = map_get(&linker->indexes, KEY_OF(key));
    if (known) {
        return *known;
    }
    const Entities only = {&target, 1, 1};
    const Entities found = find_possible_sources(linker, link, &only, revision, NULL);
    if (found.count > SOURCES_WORTH_KEEPING) {
        *MAP_ENSURE(linker->arena, &linker->indexes, KEY_OF(key), Entities) = found;
    }
    return found;
}

Entities link_possible_sources_of_any(Linker *linker, const Link *link, const Entities *targets,
                                      Revision revision) {
    if (!targets->count) {
        return (Entities){0};
    }
    const uintptr_t key[] = {(uintptr_t)link_first_alike(linker, link), revision};
    Map *by_targets = MAP_ENSURE(linker->arena, &linker->swept, KEY_OF(key), Map);
    const Str items = {(const char *)targets->items, targets->count * sizeof(Entity *)};
    const Entities *known = map_get(by_targets, items);
    if (known) {
        return *known;
    }
    const Entities found = find_possible_sources(linker, link, targets, revision, NULL);
    *MAP_ENSURE(linker->arena, by_targets, items, Entities) = found;
    return found;
}

/* The global keys of a chart all have the same candidates, and so have the others. */
static const Entities *candidates_of_chart_key(const View *view, const Link *link, const Entity *key) {
    Linker *linker = view->linker;
    const ChartLayout *layout = link->chart->layout;
    const Entity *outermost = key;
    while (outermost->parent->type == layout->key) {
        outermost = outermost->parent;
    }
    const bool is_global = str_equal(field_text((Field){outermost, layout->key_name}), layout->global_key);
    const uintptr_t place[] = {(uintptr_t)link, (uintptr_t)chart_around(linker, layout, key, view->revision),
                               view->revision, is_global};
    Entities *candidates = map_get(&linker->indexes, KEY_OF(place));
    if (!candidates) {
        const Entities found = chart_sources(linker, link, key, view->revision);
        candidates = MAP_ENSURE(linker->arena, &linker->indexes, KEY_OF(place), Entities);
        *candidates = found;
    }
    return candidates;
}

static Entities referrers_of_chart_key(const View *view, const Link *link, const Entity *key) {
    const Entities *candidates = candidates_of_chart_key(view, link, key);
    Entities found = {0};
    Sweep sweep = {.view = {.linker = view->linker, .revision = view->revision},
                   .link = link,
                   .wanted = view->revision,
                   .asker = view,
                   .asked_about = key,
                   .scratch = view->linker->arena,
                   .found = &found};
    const BoundIndex *index = candidates->count > LONG_LIST ? bound_index(&sweep, candidates, false) : NULL;
    if (!index) {
        return *candidates;
    }
    take_bound(&sweep, index);
    entities_normalize(&found);
    return found;
}

Entities link_possible_referrers(const View *view, const Link *link, const Entity *target) {
    const bool is_by_key =
        link->chart && (link->chart->role == CHART_KEY || link->chart->role == CHART_SECTION);
    if (is_by_key && target->type == link->chart->layout->key) {
        return referrers_of_chart_key(view, link, target);
    }
    if (link->pointer || link->path.attribute || link_has_chart_search(link)) {
        return link_possible_sources(view->linker, link, target, view->revision);
    }
    const Entities only = {&target, 1, 1};
    return find_possible_sources(view->linker, link, &only, view->revision, view);
}
