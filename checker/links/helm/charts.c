#include "links/helm/charts.h"

#include "model/movement.h"
#include "support/path.h"

void charts_add(Arena *arena, Charts *charts, Chart *chart) {
    VEC_EACH (known, charts) {
        if (*known == chart) {
            return;
        }
    }
    if (chart) {
        VEC_PUSH(arena, charts, chart);
    }
}

static const Entity *first_child(Arena *arena, const ModelFile *file, const EntityType *type) {
    Entities found = {0};
    if (file) {
        entity_add_children(arena, file_entity(file), type, &found);
    }
    return found.count ? found.items[0] : NULL;
}

static Chart *chart_at(Linker *linker, const ChartLayout *layout, Str folder, Revision revision) {
    const uintptr_t prefix[] = {(uintptr_t)layout, revision};
    const Str key = str_concat(linker->arena, KEY_OF(prefix), folder);
    Chart *chart = MAP_ENSURE(linker->arena, &linker->charts, key, Chart);
    if (!chart->linker) {
        const ModelFile *manifest =
            model_find_file(linker->model, revision, path_join(linker->arena, folder, layout->manifest));
        *chart = (Chart){.linker = linker,
                         .layout = layout,
                         .revision = revision,
                         .folder = folder,
                         .root = first_child(linker->arena, manifest, layout->root)};
    }
    return chart->root ? chart : NULL;
}

static Chart *chart_above(Linker *linker, const ChartLayout *layout, Str path, Revision revision) {
    Chart *chart = NULL;
    while (!chart && path.length) {
        path = path_folder(path);
        chart = chart_at(linker, layout, path, revision);
    }
    return chart;
}

Chart *chart_around(Linker *linker, const ChartLayout *layout, const Entity *entity, Revision revision) {
    return chart_above(linker, layout, entity->file->source->path, revision);
}

Chart *chart_counterpart(const Chart *chart) {
    const Revision other = chart->revision == HEAD ? BASE : HEAD;
    Chart *in_place = chart_at(chart->linker, chart->layout, chart->folder, other);
    if (in_place || !entity_counterpart(chart->root)) {
        return in_place;
    }
    return chart_around(chart->linker, chart->layout, entity_counterpart(chart->root), other);
}

bool chart_is_library(const Chart *chart) {
    return value_is(field_value((Field){chart->root, chart->layout->is_library}), true);
}

Str chart_path(const Chart *chart, Str relative) {
    return path_join(chart->linker->arena, chart->folder, relative);
}

Str chart_relative(const Chart *chart, const ModelFile *file) {
    return str_skip(file->source->path, chart->folder.length ? chart->folder.length + 1 : 0);
}

const ModelFiles *chart_files(Chart *chart) {
    Linker *linker = chart->linker;
    if (chart->files) {
        return chart->files;
    }
    ModelFiles *files = ARENA_NEW(linker->arena, ModelFiles);
    const SourceFiles below = files_below(linker->model, chart->folder, chart->revision);
    VEC_EACH (source, &below) {
        if (chart_above(linker, chart->layout, (*source)->path, chart->revision) == chart) {
            ModelFile *file = model_listed_file(linker->model, chart->revision, (*source)->path);
            VEC_PUSH(linker->arena, files, file);
        }
    }
    return chart->files = files;
}

ModelFiles chart_template_files(Chart *chart) {
    const Str folder = chart_path(chart, chart->layout->templates);
    ModelFiles files = {0};
    VEC_EACH (file, chart_files(chart)) {
        const Str path = (*file)->source->path;
        if (path_lies_in(path, folder) && !str_starts(path_name(path), STR("."))) {
            VEC_PUSH(chart->linker->arena, &files, *file);
        }
    }
    model_read_files(chart->linker->model, &files);
    return files;
}

void chart_add_entities(Chart *chart, const EntityType *type, Entities *found) {
    const ModelFiles files = chart_template_files(chart);
    VEC_EACH (file, &files) {
        entity_add_nested(chart->linker->arena, file_entity(*file), type, found);
    }
}

/* What the folder of subcharts holds: charts, and archives such as redis-1.2.0.tgz. */
static Subcharts subcharts_in_folder(const Chart *chart) {
    Linker *linker = chart->linker;
    const Str folder = chart_path(chart, chart->layout->subcharts);
    const SourceFiles below = files_below(linker->model, folder, chart->revision);
    Subcharts subcharts = {0};
    VEC_EACH (source, &below) {
        const Str holder = path_folder((*source)->path);
        const Str name = path_name((*source)->path);
        Chart *inner = str_equal(name, chart->layout->manifest) && str_equal(path_folder(holder), folder)
                           ? chart_at(linker, chart->layout, holder, chart->revision)
                           : NULL;
        if (inner) {
            const Str own = field_text((Field){inner->root, chart->layout->root_name});
            VEC_PUSH(linker->arena, &subcharts, (Subchart){own, own, NULL, inner});
        } else if (str_equal(holder, folder) && name.data[0] != '.') {
            const Str own = str_slice(name, 0, str_find_last(name, '-'));
            VEC_PUSH(linker->arena, &subcharts, (Subchart){own, own, NULL, NULL});
        }
    }
    return subcharts;
}

static const Subchart *subchart_of_own_name(const Subcharts *subcharts, Str name) {
    VEC_EACH (subchart, subcharts) {
        if (str_equal(subchart->own_name, name)) {
            return subchart;
        }
    }
    return NULL;
}

static Subchart listed_subchart(const Chart *chart, const Entity *entry, const Subcharts *in_folder) {
    const ChartLayout *layout = chart->layout;
    View view = {.linker = chart->linker, .revision = chart->revision};
    Subchart subchart = {.own_name = field_text((Field){entry, layout->subchart_name})};
    Entities keys = {0};
    entity_add_children(view.linker->arena, entry, layout->key, &keys);
    subchart.key = keys.count ? keys.items[0] : NULL;
    subchart.name = subchart.key ? field_text((Field){subchart.key, layout->key_name}) : subchart.own_name;
    const Entities named = view_entities(&view, NULL, layout->source, entry);
    const Subchart *inner = subchart_of_own_name(in_folder, subchart.own_name);
    if (named.count) {
        subchart.chart = chart_around(view.linker, layout, named.items[0], chart->revision);
    } else if (inner) {
        subchart.chart = inner->chart;
    }
    return subchart;
}

const Subcharts *chart_subcharts(Chart *chart) {
    Arena *arena = chart->linker->arena;
    if (chart->subcharts) {
        return chart->subcharts;
    }
    Subcharts *subcharts = ARENA_NEW(arena, Subcharts);
    const Subcharts in_folder = subcharts_in_folder(chart);
    Entities entries = {0};
    VEC_EACH (file, chart_files(chart)) {
        if (str_equal(path_folder((*file)->source->path), chart->folder)) {
            entity_add_nested(arena, file_entity(*file), chart->layout->subchart, &entries);
        }
    }
    VEC_EACH (entry, &entries) {
        const Subchart subchart = listed_subchart(chart, *entry, &in_folder);
        VEC_PUSH(arena, subcharts, subchart);
    }
    VEC_EACH (subchart, &in_folder) {
        if (!subchart_of_own_name(subcharts, subchart->own_name)) {
            VEC_PUSH(arena, subcharts, *subchart);
        }
    }
    return chart->subcharts = subcharts;
}

Charts chart_with_subcharts(Chart *chart) {
    Charts all = {0};
    charts_add(chart->linker->arena, &all, chart);
    for (size_t i = 0; i < all.count; i++) {
        VEC_EACH (subchart, chart_subcharts(all.items[i])) {
            charts_add(chart->linker->arena, &all, subchart->chart);
        }
    }
    return all;
}

static void add_charts_named(const Chart *chart, Str name, Charts *found) {
    const ChartLayout *layout = chart->layout;
    VEC_EACH (root, model_entities(chart->linker->model, layout->root)) {
        if (entity_is_in(*root, chart->revision) &&
            str_equal(field_text((Field){*root, layout->root_name}), name)) {
            charts_add(chart->linker->arena, found,
                       chart_around(chart->linker, layout, *root, chart->revision));
        }
    }
}

Charts chart_with_likely_subcharts(Chart *chart) {
    Charts all = chart_with_subcharts(chart);
    for (size_t i = 0; i < all.count; i++) {
        VEC_EACH (subchart, chart_subcharts(all.items[i])) {
            charts_add(chart->linker->arena, &all, subchart->chart);
            if (!subchart->chart) {
                add_charts_named(chart, subchart->own_name, &all);
            }
        }
    }
    return all;
}

/* The charts around the entities from which the formula may lead to `end`. */
static Charts charts_leading_to(Linker *linker, const ChartLayout *layout, const Formula *formula,
                                const Entity *end, Revision revision) {
    Backtrack walk = {.linker = linker, .revision = revision};
    VEC_EACH (route, &formula->results) {
        backtrack(&walk, *route, end);
    }
    Charts found = {0};
    VEC_EACH (origin, &walk.origins) {
        charts_add(linker->arena, &found, chart_around(linker, layout, *origin, revision));
    }
    return found;
}

static const Charts *direct_parents(Chart *chart) {
    Linker *linker = chart->linker;
    const ChartLayout *layout = chart->layout;
    if (chart->parents) {
        return chart->parents;
    }
    Charts parents = charts_leading_to(linker, layout, layout->source, chart->root, chart->revision);
    Chart *outer = chart_above(linker, layout, chart->folder, chart->revision);
    if (outer && path_lies_in(chart->folder, chart_path(outer, layout->subcharts))) {
        charts_add(linker->arena, &parents, outer);
    }
    return chart->parents = arena_copy(linker->arena, &parents, sizeof parents);
}

Charts chart_with_parents(Chart *chart) {
    Charts all = {0};
    charts_add(chart->linker->arena, &all, chart);
    for (size_t i = 0; i < all.count; i++) {
        VEC_EACH (ancestor, direct_parents(all.items[i])) {
            charts_add(chart->linker->arena, &all, *ancestor);
        }
    }
    return all;
}

Entities chart_defaults(const Chart *chart) {
    const Linker *linker = chart->linker;
    const ModelFile *file =
        model_find_file(linker->model, chart->revision, chart_path(chart, chart->layout->defaults));
    Entities documents = {0};
    if (file) {
        entity_add_children(linker->arena, file_entity(file), chart->layout->values, &documents);
    }
    return documents;
}

bool chart_has_as_defaults(const Chart *chart, const Entity *values) {
    return !values->parent->parent &&
           str_equal(values->file->source->path, chart_path(chart, chart->layout->defaults));
}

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

const Entities *chart_overrides(Chart *chart) {
    Arena *arena = chart->linker->arena;
    if (chart->overrides) {
        return chart->overrides;
    }
    View view = {.linker = chart->linker, .revision = chart->revision};
    const Entities named = view_entities(&view, NULL, chart->layout->overrides, chart->root);
    Entities all = chart_own_overrides(chart);
    VEC_EACH (values, &named) {
        if (!chart_has_as_defaults(chart, *values)) {
            VEC_PUSH(arena, &all, *values);
        }
    }
    entities_normalize(&all);
    return chart->overrides = arena_copy(arena, &all, sizeof all);
}

Charts charts_given(Linker *linker, const ChartLayout *layout, const Entity *values, Revision revision) {
    Charts given = charts_leading_to(linker, layout, layout->overrides, values, revision);
    Chart *home = chart_around(linker, layout, values, revision);
    if (home && (chart_has_as_defaults(home, values) || holds_own_overrides(home, values->file))) {
        charts_add(linker->arena, &given, home);
    }
    return given;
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
