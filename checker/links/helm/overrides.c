#include "links/helm/overrides.h"

#include "model/named_file.h"
#include "support/path.h"

/* A glob without a slash means the chart's own folder here. */
static bool holds_own_overrides(const Chart *chart, const ModelFile *file) {
    const Str path = chart_relative(chart, file);
    VEC_EACH (glob, &chart->layout->override_files) {
        if (str_contains(*glob, STR("/")) == str_contains(path, STR("/")) && glob_matches(*glob, path)) {
            return true;
        }
    }
    return false;
}

Entities chart_own_overrides(Chart *chart) {
    Entities overrides = {0};
    VEC_EACH (file, chart_files(chart)) {
        if (holds_own_overrides(chart, *file) &&
            !str_equal(chart_relative(chart, *file), chart->layout->defaults)) {
            entity_add_nested(chart->linker->arena, file_entity(*file), chart->layout->values, &overrides);
        }
    }
    return overrides;
}

static bool is_install(const Link *link, const ChartLayout *layout) {
    return link && link->chart && link->chart->layout == layout && link->chart->role == CHART_INSTALL;
}

Charts charts_within(Linker *linker, const Link *link, const Entity *source, Revision revision) {
    View view = {.linker = linker, .revision = revision};
    if (source->file->copy_number || (link->when && !view_test(&view, link->rule, link->when, source))) {
        return (Charts){0};
    }
    return charts_around(linker, link->chart->layout, view_entities(&view, link->rule, link->within, source),
                         revision);
}

/* A file that is given as values is that, whatever its name. */
static void add_values_of_file(const Chart *chart, ModelFile *file, Entities *found) {
    Linker *linker = chart->linker;
    const size_t count = found->count;
    entity_add_children(linker->arena, file_entity(file), chart->layout->values, found);
    if (found->count > count) {
        return;
    }
    const Entity *in_head = chart->revision == HEAD ? NULL : entity_counterpart(file_entity(file));
    const void *const key[] = {chart->layout, in_head ? in_head : file_entity(file)};
    NamedFile *named = map_get(&linker->words, KEY_OF(key));
    if (!named) {
        named = MAP_ENSURE(linker->arena, &linker->words, KEY_OF(key), NamedFile);
        *named = named_file_read(linker->model, file, chart->layout->values->places.items[0]);
    }
    if (named->in[chart->revision]) {
        entity_add_children(linker->arena, file_entity(named->in[chart->revision]), chart->layout->values,
                            found);
    }
}

static void add_installed_values(Chart *chart, const Link *link, Entities *found) {
    Linker *linker = chart->linker;
    const Entities holders = formula_origins(linker, link->within, chart->root, chart->revision);
    VEC_EACH (holder, &holders) {
        const Charts given = charts_within(linker, link, *holder, chart->revision);
        if (charts_contain(&given, chart) && (*holder)->parent) {
            entity_add_nested(linker->arena, *holder, chart->layout->values, found);
        } else if (charts_contain(&given, chart)) {
            add_values_of_file(chart, (*holder)->file, found);
        }
    }
}

const Entities *chart_overrides(Chart *chart) {
    Arena *arena = chart->linker->arena;
    const ChartLayout *layout = chart->layout;
    if (chart->overrides) {
        return chart->overrides;
    }
    View view = {.linker = chart->linker, .revision = chart->revision};
    Entities named =
        layout->overrides ? view_entities(&view, NULL, layout->overrides, chart->root) : (Entities){0};
    VEC_EACH (rule, &chart->linker->model->rules->rules) {
        if (is_install((*rule)->link, layout)) {
            add_installed_values(chart, (*rule)->link, &named);
        }
    }
    Entities all = chart_own_overrides(chart);
    VEC_EACH (values, &named) {
        if (!chart_has_as_defaults(chart, *values)) {
            VEC_PUSH(arena, &all, *values);
        }
    }
    entities_normalize(&all);
    return chart->overrides = arena_copy(arena, &all, sizeof all);
}

/* Where one tree of values goes. */
typedef struct Destinations {
    Charts charts;
    bool has_other; /* a chart that is not here */
} Destinations;

/* What the link starts from, of all that hold the values. A file holds only its documents. */
static const Entity *holder_for(const Linker *linker, const Link *link, const Entity *values,
                                Revision revision) {
    if (link->from != linker->model->rules->file_type) {
        return entity_enclosing(values, link->from);
    }
    const ModelFile *file = model_listed_file(linker->model, revision, values->file->source->path);
    return file && !values->parent->parent ? file_entity(file) : NULL;
}

static void add_installs(Linker *linker, const Link *link, const Entity *holder, Revision revision,
                         Destinations *found) {
    View view = {.linker = linker, .revision = revision};
    const Charts charts = charts_within(linker, link, holder, revision);
    VEC_EACH (chart, &charts) {
        charts_add(linker->arena, &found->charts, *chart);
    }
    found->has_other |= link->thin && view_test(&view, link->rule, link->thin, holder);
}

static const Destinations *destinations_of(Linker *linker, const ChartLayout *layout, const Entity *values,
                                           Revision revision) {
    const uintptr_t key[] = {(uintptr_t)layout, (uintptr_t)values, revision};
    Destinations *found = map_get(&linker->words, KEY_OF(key));
    if (found) {
        return found;
    }
    found = MAP_ENSURE(linker->arena, &linker->words, KEY_OF(key), Destinations);
    if (layout->overrides) {
        found->charts = charts_around(linker, layout,
                                      formula_origins(linker, layout->overrides, values, revision), revision);
    }
    VEC_EACH (rule, &linker->model->rules->rules) {
        const Link *link = (*rule)->link;
        const Entity *holder = is_install(link, layout) ? holder_for(linker, link, values, revision) : NULL;
        if (holder) {
            add_installs(linker, link, holder, revision, found);
        }
    }
    Chart *home = chart_around(linker, layout, values, revision);
    if (home && (chart_has_as_defaults(home, values) || holds_own_overrides(home, values->file))) {
        charts_add(linker->arena, &found->charts, home);
    }
    return found;
}

Charts charts_given(Linker *linker, const ChartLayout *layout, const Entity *values, Revision revision) {
    return destinations_of(linker, layout, values, revision)->charts;
}

bool values_go_elsewhere(Linker *linker, const ChartLayout *layout, const Entity *values, Revision revision) {
    return destinations_of(linker, layout, values, revision)->has_other;
}

Charts charts_of_word(Linker *linker, const ChartLayout *layout, const Entity *word, Revision revision) {
    const Entity *values = entity_enclosing(word, layout->values);
    if (values) {
        return charts_given(linker, layout, values, revision);
    }
    Charts home = {0};
    charts_add(linker->arena, &home, chart_around(linker, layout, word, revision));
    return home;
}
