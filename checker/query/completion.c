#include "query/completion.h"

#include "links/helm/reads.h"
#include "links/helm/templates.h"
#include "links/path_start.h"
#include "links/search.h"
#include "links/units.h"
#include "model/span.h"
#include "query/named.h"
#include "query/references.h"
#include "support/path.h"

typedef struct Completing {
    Snapshot *snapshot;
    const Link *link;
    Field reference;
    Things *found;
} Completing;

static void add_target(const Completing *completing, const Entity *target) {
    if (target) {
        const Field name = {target, completing->link->match.items[0].to};
        VEC_PUSH(completing->snapshot->arena, completing->found, thing_of_field(completing->snapshot, name));
    }
}

/* The source as it would be with the target's name written in it. */
static const Entity *source_naming(const Completing *completing, Str name) {
    const Entity *source = completing->reference.entity;
    Entity *copy = arena_copy(completing->snapshot->arena, source,
                              sizeof(Entity) + source->type->attributes.count * sizeof(Reading));
    Reading *reading = &copy->readings[completing->reference.attribute->index];
    reading->data = name.data;
    reading->length = (uint32_t)name.length;
    return copy;
}

static void add_if_resolved(const Completing *completing, View view, Str name) {
    const Entity *source = source_naming(completing, name);
    const Search search = link_search(&view, completing->link, source);
    const Entities targets = search_nearest(&search, NULL, NULL);
    if (targets.count && !link_is_weak_guess(&view, completing->link, source, &targets)) {
        add_target(completing, targets.items[0]);
    }
}

static bool agrees_but_for_name(const Link *link, const Entity *source, const Entity *target) {
    for (size_t i = 1; i < link->match.count; i++) {
        if (!fields_agree((Field){source, link->match.items[i].from},
                          (Field){target, link->match.items[i].to})) {
            return false;
        }
    }
    return true;
}

static Entities possible_targets(const Completing *completing, View view) {
    const Link *link = completing->link;
    if (!link->within) {
        return *model_entities(completing->snapshot->model, link->to);
    }
    const Search search = link_search(&view, link, source_naming(completing, STR("0")));
    Entities targets = {0};
    VEC_EACH (container, &search.containers) {
        if ((*container)->type == link->to) {
            VEC_PUSH(completing->snapshot->arena, &targets, *container);
        }
        entity_add_nested(completing->snapshot->arena, *container, link->to, &targets);
    }
    return targets;
}

static void add_matching(const Completing *completing) {
    const Link *link = completing->link;
    const Entity *source = completing->reference.entity;
    View view = snapshot_view(completing->snapshot);
    if (link->when && !view_test(&view, link->rule, link->when, source)) {
        return;
    }
    const UnitList units = units_to_resolve_in(&view, link, source);
    Map tried = {0};
    VEC_EACH (unit, &units) {
        view.unit = *unit;
        const Entities targets = possible_targets(completing, view);
        VEC_EACH (target, &targets) {
            const Str name = field_text((Field){*target, link->match.items[0].to});
            const uint64_t key[] = {str_hash(name), (uintptr_t)*unit};
            if (name.length && !entity_holds(*target, source) && agrees_but_for_name(link, source, *target) &&
                map_add(completing->snapshot->arena, &tried, KEY_OF(key))) {
                add_if_resolved(completing, view, name);
            }
        }
    }
}

static void add_keys_beside(const Completing *completing, const ValuePath *path) {
    for (ValuePath *parent = path ? path->parent : NULL; parent; parent = value_path_inner(parent)) {
        for (size_t i = 0; i < parent->children.count; i++) {
            add_target(completing, value_path_declaration(parent->children.items[i]));
        }
    }
}

static void add_values_to_read(const Completing *completing, Chart *chart) {
    const ValueUses *uses = map_get(&chart_reads(chart)->by_word, KEY_OF(completing->reference.entity));
    for (size_t i = 0; uses && i < uses->count; i++) {
        add_keys_beside(completing, uses->items[i].path);
    }
}

static void add_templates_to_call(const Completing *completing, Chart *chart) {
    const Charts charts = chart_with_likely_subcharts(chart);
    VEC_EACH (visible, &charts) {
        VEC_EACH (define, &chart_templates(*visible)->defines) {
            add_target(completing, word_entity(chart->linker, (*define)->name));
        }
    }
}

static void add_in_charts(const Completing *completing) {
    const ChartSpec *spec = completing->link->chart;
    const Entity *source = completing->reference.entity;
    const Charts charts = charts_of_word(completing->snapshot->linker, spec->layout, source, BASE);
    VEC_EACH (chart, &charts) {
        if (spec->role == CHART_READ) {
            add_values_to_read(completing, *chart);
        } else if (spec->role == CHART_CALL) {
            add_templates_to_call(completing, *chart);
        } else if (spec->role == CHART_KEY) {
            add_keys_beside(completing, value_path_of_key(*chart, source).path);
        }
    }
}

/* The entries of the folder that the path has reached. */
static void add_paths(const Completing *completing) {
    Snapshot *snapshot = completing->snapshot;
    const Link *link = completing->link;
    const Entity *source = completing->reference.entity;
    const Str typed = field_text(completing->reference);
    const Str lead = str_slice(typed, 0, typed.length - path_name(typed).length);
    const Str start =
        link->path.start == PATH_FROM_ROOT ? STR("") : path_start(snapshot->linker, link, source, BASE);
    const Str folder = start.data && lead.length ? path_resolve(snapshot->arena, start, lead) : start;
    const Things entries = folder.data ? things_in_folder(snapshot, folder) : (Things){0};
    VEC_EACH (entry, &entries) {
        if (entry->file != source->file) {
            entry->text = str_concat(snapshot->arena, lead, path_name(entry->path));
            VEC_PUSH(snapshot->arena, completing->found, *entry);
        }
    }
}

static void add_for_link(const Completing *completing) {
    const Link *link = completing->link;
    if (link->path.attribute) {
        add_paths(completing);
    } else if (link->chart && link->chart->role != CHART_OUTPUT) {
        add_in_charts(completing);
    } else {
        add_matching(completing);
    }
}

/* A port is a number or a name, and what is typed so far does not settle which. */
static bool reads_same_node(Field field, const Attribute *other) {
    const AttributeSource *sources = field.entity->place->sources;
    const Query *own = sources[field.attribute->index].path;
    const Query *others = sources[other->index].path;
    return own && others && own->steps.count == others->steps.count &&
           (!own->steps.count || str_equal(own->steps.items[own->steps.count - 1].text,
                                           others->steps.items[own->steps.count - 1].text));
}

static void add_for_field(Snapshot *snapshot, Field field, Things *found) {
    const RuleSet *rules = snapshot->model->rules;
    VEC_EACH (rule, &rules->rules) {
        const Link *link = (*rule)->link;
        const Attribute *naming = link_naming_attribute(rules, link);
        if (naming && link->from == field.entity->type && !link->is_inferred &&
            (naming == field.attribute || (!field.entity->length && reads_same_node(field, naming)))) {
            add_for_link(&(Completing){snapshot, link, {field.entity, naming}, found});
        }
    }
}

static Field innermost_reference(Snapshot *snapshot, const ModelFile *file, size_t offset) {
    Field best = {0};
    size_t shortest = SIZE_MAX;
    VEC_EACH (entity, &file->entities) {
        VEC_EACH (attribute, &(*entity)->type->attributes) {
            const Field field = {*entity, *attribute};
            const Span span = field_is_written(field) ? field_span(snapshot->model, field) : (Span){1, 0};
            if (span.start <= offset && offset <= span.end && span.end - span.start < shortest &&
                attribute_refers(snapshot->model->rules, *attribute)) {
                best = field;
                shortest = span.end - span.start;
            }
        }
    }
    return best;
}

static int compare_texts(const void *left, const void *right) {
    const int order = str_compare(((const Thing *)left)->text, ((const Thing *)right)->text);
    return order ? order : thing_compare(left, right);
}

Completions completions_at(Snapshot *snapshot, ModelFile *file, size_t offset) {
    file_ensure_read(file);
    const Field reference = innermost_reference(snapshot, file, offset);
    if (!reference.entity) {
        return (Completions){.span = {offset, offset}};
    }
    const Thing written = thing_of_field(snapshot, reference);
    const Fields fields = fields_of_same_text(snapshot, reference);
    Things found = {0};
    VEC_EACH (field, &fields) {
        if (field_is_written(*field)) {
            add_for_field(snapshot, *field, &found);
        }
    }
    VEC_SORT(&found, compare_texts);
    Completions completions = {.span = thing_bare_span(snapshot, &written)};
    Map seen = {0};
    VEC_EACH (thing, &found) {
        if (thing_compare(thing, &written) != 0 && map_add(snapshot->arena, &seen, thing->text)) {
            VEC_PUSH(snapshot->arena, &completions.things, *thing);
        }
    }
    return completions;
}
