#include "validate/neighbours.h"

#include "links/requirement.h"
#include "links/units.h"
#include "support/path.h"

typedef struct Tallies {
    Tally all;
    Map by_sort; /* and by sort and top-level folder */
} Tallies;

static uint64_t sort_of(const Link *link, const Entity *source) {
    uint64_t sort = 0;
    for (size_t i = 1; i < link->match.count; i++) {
        sort = hash_mix(sort, str_hash(field_text((Field){source, link->match.items[i].from})));
    }
    VEC_EACH (attribute, &link->per) {
        sort = hash_mix(sort, str_hash(field_text((Field){source, *attribute})));
    }
    return sort;
}

static void count_reference(Validation *validation, const Link *link, const Entity *old, Tally *tally) {
    View base = {.linker = validation->linker, .revision = BASE};
    if (link->when && !link->within && !view_test(&base, link->rule, link->when, old)) {
        return;
    }
    base.unit = units_to_resolve_in(&base, link, old).items[0];
    const BindingState state = link_binding(validation->linker, link, old, BASE, base.unit)->state;
    tally->resolved += state == BINDING_HOLDS;
    tally->dangling += state == BINDING_DANGLING;
}

static uint64_t local_sort_of(const Link *link, const Entity *source) {
    return hash_mix(sort_of(link, source), str_hash(path_top_folder(source->file->source->path)) + 1);
}

static void add_tally(Tally *sum, Tally more) {
    sum->resolved += more.resolved;
    sum->dangling += more.dangling;
}

static const Tallies *tallies_of(Validation *validation, const Link *link) {
    Tallies *tallies = map_get(&validation->tallies, KEY_OF(link));
    if (tallies) {
        return tallies;
    }
    tallies = MAP_ENSURE(validation->model->arena, &validation->tallies, KEY_OF(link), Tallies);
    const FileRules *files = &validation->model->rules->files;
    const Entities sources = *model_entities(validation->model, link->from);
    VEC_EACH (source, &sources) {
        Tally own = {0};
        if (entity_is_in(*source, BASE) && !files_is_quiet(files, (*source)->file->source->path)) {
            count_reference(validation, link, *source, &own);
        }
        // That an example is whole says nothing of what is deployed.
        if (files_sample_folder(files, (*source)->file->source->path).data) {
            own.resolved = 0;
        }
        const uint64_t sorts[] = {sort_of(link, *source), local_sort_of(link, *source)};
        for (size_t i = 0; own.resolved + own.dangling && i < COUNT_OF(sorts); i++) {
            add_tally(MAP_ENSURE(validation->model->arena, &tallies->by_sort, KEY_OF(sorts[i]), Tally), own);
        }
        add_tally(&tallies->all, own);
    }
    return tallies;
}

static Tally tally_of(Validation *validation, const Link *link, uint64_t sort) {
    const Tally *tally = map_get(&tallies_of(validation, link)->by_sort, KEY_OF(sort));
    return tally ? *tally : (Tally){0};
}

Tally tally_of_sort(Validation *validation, const Instance *instance) {
    return tally_of(validation, instance->rule->link, sort_of(instance->rule->link, instance->entity));
}

Tally tally_of_link(Validation *validation, const Link *link) {
    return tallies_of(validation, link)->all;
}

/* Unless the link crosses units, a pack counts only those under the same top-level folder. */
static Tally tally_of_neighbours(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    const bool is_local = link->units == UNITS_EACH && instance->rule->is_built_in;
    return is_local ? tally_of(validation, link, local_sort_of(link, instance->entity))
                    : tally_of_sort(validation, instance);
}

bool neighbours_dangle(Validation *validation, const Instance *instance) {
    enum { SEVERAL = 3 };
    const Tally tally = tally_of_neighbours(validation, instance);
    return tally.dangling >= SEVERAL && tally.dangling * SEVERAL >= tally.resolved;
}

bool neighbours_resolve(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    if (!link->here.habit) {
        return false;
    }
    const Tally tally = tally_of_neighbours(validation, instance);
    // Where most paths of a source resolve, it is this repository, whatever was left to rot in a corner.
    return tally.resolved >= link->here.habit &&
           (link->path.attribute ? tally.dangling < tally.resolved : !tally.dangling);
}

/* The first folder that a path enters: "common" of common/oak.yaml, and "../gen" of ../gen/a/b.yaml. */
static Str first_folder(const Link *link, const Entity *source) {
    const Str path = link->path.attribute ? field_text((Field){source, link->path.attribute}) : STR_NONE;
    Str folder = path_folder(path);
    while (path_folder(folder).length && !str_ends(path_folder(folder), STR("."))) {
        folder = path_folder(folder);
    }
    return str_is(folder, ".") ? STR("") : folder;
}

/* A script may copy a folder in before the build, and then all of these dangle:
 *     resources: [common/oak.yaml, common/elm.yaml] */
static bool folder_was_missing(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    const Entity *old_holder = entity_counterpart(entity_top(instance->entity));
    const Str folder = first_folder(link, instance->entity);
    Entities neighbours = {0};
    if (old_holder && folder.length) {
        entity_add_nested(validation->arena, old_holder, link->from, &neighbours);
    }
    Tally tally = {0};
    VEC_EACH (old, &neighbours) {
        if (*old != entity_counterpart(instance->entity) && str_equal(first_folder(link, *old), folder)) {
            count_reference(validation, link, *old, &tally);
        }
    }
    // One path that climbs too far is a mistake.
    return !tally.resolved && tally.dangling > (size_t)str_starts(folder, STR(".."));
}

static bool name_was_missing(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    if (link->on_new == POLICY_ERROR || !link->match.count || link->within || link->reach != REACH_ANYWHERE) {
        return false;
    }
    const Field name = {instance->entity, link->match.items[0].from};
    const Entities others = *model_lookup(validation->model, name.attribute, field_value(name));
    VEC_EACH (other, &others) {
        if (entity_is_in(*other, BASE) && *other != entity_counterpart(instance->entity) &&
            link_sources_name_the_same(link, *other, instance->entity)) {
            return link_binding(validation->linker, link, *other, BASE, NULL)->state == BINDING_DANGLING;
        }
    }
    return false;
}

bool target_was_already_missing(Validation *validation, const Instance *instance) {
    return instance->rule->link->path.attribute ? folder_was_missing(validation, instance)
                                                : name_was_missing(validation, instance);
}
