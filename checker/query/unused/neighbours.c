#include "query/unused/neighbours.h"

#include "links/units.h"
#include "model/span.h"

typedef struct Placement {
    const Entity *entity;
    StrList namespaces; /* none when it is not known */
    UnitList units;     /* the one unit NULL when it has none */
} Placement;

typedef VEC(Placement) Placements;

static Placement placement_of(Snapshot *snapshot, const Entity *entity, const Attribute *namespace) {
    Placement placement = {entity, entity_namespaces(snapshot, entity),
                           entity_units(snapshot->linker, entity, BASE)};
    const Str own = namespace ? field_text((Field){entity, namespace}) : STR_NONE;
    if (own.length) {
        VEC_PUSH(snapshot->arena, &placement.namespaces, own);
    }
    return placement;
}

static const Placements *placements_of(Neighbours *neighbours, const EntityFilter *filter) {
    Snapshot *snapshot = neighbours->snapshot;
    Placements *placements = map_get(&neighbours->by_filter, KEY_OF(filter));
    if (placements) {
        return placements;
    }
    placements = MAP_ENSURE(snapshot->arena, &neighbours->by_filter, KEY_OF(filter), Placements);
    const Entities all = *model_entities(snapshot->model, filter->type);
    VEC_EACH (entity, &all) {
        if (filter_accepts(snapshot, filter, *entity)) {
            VEC_PUSH(snapshot->arena, placements, placement_of(snapshot, *entity, filter->namespace));
        }
    }
    return placements;
}

static bool share_namespace(const Placement *left, const Placement *right) {
    VEC_EACH (namespace, &left->namespaces) {
        if (str_list_contains(&right->namespaces, *namespace)) {
            return true;
        }
    }
    return false;
}

static bool are_deployed_together(const Placement *left, const Placement *right) {
    if (left->namespaces.count && right->namespaces.count && !share_namespace(left, right)) {
        return false;
    }
    VEC_EACH (unit, &left->units) {
        VEC_EACH (other, &right->units) {
            if (*unit && *unit == *other) {
                return true;
            }
        }
    }
    return str_equal(entity_folder(left->entity), entity_folder(right->entity));
}

static bool has_neighbour(Neighbours *neighbours, const EntityFilter *filter, const Placement *own,
                          bool in_whole_namespace) {
    VEC_EACH (other, placements_of(neighbours, filter)) {
        if (!entity_holds(own->entity, other->entity) &&
            (are_deployed_together(own, other) || (in_whole_namespace && share_namespace(own, other)))) {
            return true;
        }
    }
    return false;
}

typedef struct LabelSearch {
    Matcher *matcher;
    const Regex *plain;
    bool has_other;
} LabelSearch;

static void note_key(LabelSearch *search, Str key) {
    search->has_other |=
        !search->plain || regex_search(search->matcher, search->plain, key, 0) != REGEX_MATCH;
}

static void note_label(void *search, const Spot *label) {
    note_key(search, spot_key_text(label));
}

/* Paths may lead upwards, as to a generator's options, so the spot needs those above it. */
static const Spot *spot_of_node(Arena *arena, const Node *node) {
    Spot *spot = ARENA_NEW(arena, Spot);
    *spot = spot_root(node);
    spot->parent = node->parent ? spot_of_node(arena, node->parent) : NULL;
    return spot;
}

/* As a sidecar finds the ConfigMaps that have `grafana_dashboard: "1"`. */
static bool may_be_selected(Snapshot *snapshot, const UnusedSpec *spec, const Entity *entity) {
    LabelSearch search = {snapshot->model->matcher, spec->plain_labels, false};
    matcher_renew(search.matcher);
    QueryRun run = {.scratch = snapshot->arena, .visit = note_label, .context = &search};
    const Spot *from = spot_of_node(snapshot->arena, model_node(snapshot->model, entity));
    VEC_EACH (path, &spec->labels) {
        query_each(&run, *path, from);
    }
    VEC_EACH (inclusion, entity_inclusions(snapshot->linker, entity, BASE)) {
        for (const Inclusion *layer = *inclusion; layer; layer = layer->outer) {
            VEC_EACH (label, &layer->added) {
                note_key(&search, field_text((Field){*label, type_name_attribute((*label)->type)}));
            }
        }
    }
    return search.has_other;
}

static bool is_in_open_unit(const Placement *placement) {
    VEC_EACH (unit, &placement->units) {
        if (*unit && (*unit)->open_layers[BASE]) {
            return true;
        }
    }
    return false;
}

static bool is_in_excepted_namespace(Matcher *matcher, const Regex *excepted, const Placement *placement) {
    matcher_renew(matcher);
    VEC_EACH (namespace, &placement->namespaces) {
        if (excepted && regex_search(matcher, excepted, *namespace, 0) != REGEX_NO_MATCH) {
            return true;
        }
    }
    return false;
}

bool may_have_unseen_reader(Neighbours *neighbours, const UnusedSpec *spec, const Entity *entity) {
    if (spec->labels.count && may_be_selected(neighbours->snapshot, spec, entity)) {
        return true;
    }
    if (!spec->beside.type) {
        return false;
    }
    const Placement own = placement_of(neighbours->snapshot, entity, NULL);
    if (is_in_open_unit(&own) ||
        is_in_excepted_namespace(neighbours->snapshot->model->matcher, spec->except_namespaces, &own) ||
        !has_neighbour(neighbours, &spec->beside, &own, false)) {
        return true;
    }
    VEC_EACH (reader, &spec->unseen_readers) {
        if (has_neighbour(neighbours, reader, &own, true)) {
            return true;
        }
    }
    return false;
}
