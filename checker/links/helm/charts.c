#include "links/helm/charts.h"

#include "links/helm/ignore.h"
#include "model/folders.h"
#include "source/load.h"
#include "support/path.h"

bool charts_contain(const Charts *charts, const Chart *chart) {
    VEC_EACH (known, charts) {
        if (*known == chart) {
            return true;
        }
    }
    return false;
}

void charts_add(Arena *arena, Charts *charts, Chart *chart) {
    if (chart && !charts_contain(charts, chart)) {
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
    Map *by_folder = MAP_ENSURE(linker->arena, &linker->charts, KEY_OF(prefix), Map);
    Chart *chart = MAP_ENSURE(linker->arena, by_folder, folder, Chart);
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

Str chart_file_text(const Chart *chart, ModelFile *file) {
    Model *model = chart->linker->model;
    source_load(model->set, &(SourceFiles){&file->source, 1, 1}, false, model->error);
    const Str bytes = file->source->bytes;
    return bytes.length ? encoding_decode(model->arena, bytes, encoding_detect(bytes)) : STR_NONE;
}

/* The chart whose folder of subcharts holds this one, or NULL. */
static Chart *holding_chart(const Chart *chart) {
    Chart *outer = chart_above(chart->linker, chart->layout, chart->folder, chart->revision);
    const Str way =
        outer ? str_skip(chart->folder, outer->folder.length ? outer->folder.length + 1 : 0) : STR_NONE;
    return outer && path_lies_in(way, chart->layout->subcharts) ? outer : NULL;
}

/* Helm reads only the outermost chart's rules. */
bool chart_ignores(Chart *chart, const ModelFile *file) {
    Chart *outer = holding_chart(chart);
    if (outer) {
        return chart_ignores(outer, file);
    }
    if (!chart->ignore_rules) {
        ModelFile *rules =
            model_listed_file(chart->linker->model, chart->revision, chart_path(chart, STR(".helmignore")));
        const Str text = rules ? chart_file_text(chart, rules) : STR_NONE;
        chart->ignore_rules = arena_copy(chart->linker->arena, &text, sizeof text);
    }
    return helmignore_excludes(*chart->ignore_rules, chart_relative(chart, file));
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
    if (chart->template_files) {
        return *chart->template_files;
    }
    const Str folder = chart_path(chart, chart->layout->templates);
    ModelFiles files = {0};
    VEC_EACH (file, chart_files(chart)) {
        const Str path = (*file)->source->path;
        if (path_lies_in(path, folder) && !str_starts(path_name(path), STR(".")) &&
            !chart_ignores(chart, *file)) {
            VEC_PUSH(chart->linker->arena, &files, *file);
        }
    }
    model_read_files(chart->linker->model, &files);
    files.capacity = files.count;
    chart->template_files = arena_copy(chart->linker->arena, &files, sizeof files);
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

Entities formula_origins(Linker *linker, const Formula *formula, const Entity *end, Revision revision) {
    Backtrack walk = {.linker = linker, .revision = revision};
    VEC_EACH (route, &formula->results) {
        backtrack(&walk, *route, end);
    }
    return walk.origins;
}

Charts charts_around(Linker *linker, const ChartLayout *layout, Entities entities, Revision revision) {
    Charts found = {0};
    VEC_EACH (entity, &entities) {
        charts_add(linker->arena, &found, chart_around(linker, layout, *entity, revision));
    }
    return found;
}

static const Charts *direct_parents(Chart *chart) {
    Linker *linker = chart->linker;
    const ChartLayout *layout = chart->layout;
    if (chart->parents) {
        return chart->parents;
    }
    Charts parents =
        charts_around(linker, layout, formula_origins(linker, layout->source, chart->root, chart->revision),
                      chart->revision);
    charts_add(linker->arena, &parents, holding_chart(chart));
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

Charts charts_installed_with(Chart *chart) {
    Charts installed = {0};
    const Charts parents = chart_with_parents(chart);
    VEC_EACH (ancestor, &parents) {
        const Charts more = chart_with_subcharts(*ancestor);
        VEC_EACH (member, &more) {
            charts_add(chart->linker->arena, &installed, *member);
        }
    }
    return installed;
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

bool values_have_use(const ChartLayout *layout, const Entity *values, const char *use) {
    return values && str_is(field_text((Field){values, layout->use}), use);
}
