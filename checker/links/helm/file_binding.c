#include "links/helm/file_binding.h"

#include "links/helm/charts.h"
#include "model/movement.h"
#include "support/path.h"

static Str starting_folder(const Link *link, const Chart *chart) {
    return link->chart->role == CHART_TEMPLATE ? chart_path(chart, chart->layout->templates) : chart->folder;
}

static Str written_path(const Link *link, const Entity *source) {
    return field_text((Field){source, link->match.items[0].from});
}

static const ModelFile *file_named(const Link *link, const Chart *chart, Str path) {
    const Linker *linker = chart->linker;
    return model_listed_file(linker->model, chart->revision,
                             path_join(linker->arena, starting_folder(link, chart), path));
}

/* Templates are not among a chart's other files. */
Str file_spelling(Linker *linker, const Link *link, const Entity *source, const Entity *file) {
    const Chart *chart = chart_around(linker, link->chart->layout, source, HEAD);
    if (!chart || chart_around(linker, chart->layout, file, HEAD) != chart) {
        return STR_NONE;
    }
    const Str path = chart_relative(chart, file->file);
    const Str templates = str_concat(linker->arena, chart->layout->templates, STR("/"));
    if (str_starts(path, templates) != (link->chart->role == CHART_TEMPLATE)) {
        return STR_NONE;
    }
    return link->chart->role == CHART_TEMPLATE ? str_skip(path, templates.length) : path;
}

static Binding judge_missing(const Link *link, const Chart *chart, const Entity *source) {
    Linker *linker = chart->linker;
    const Chart *old_chart = chart_counterpart(chart);
    const ModelFile *old = old_chart ? file_named(link, old_chart, written_path(link, source)) : NULL;
    if (!old) {
        const bool is_new = field_is_changed((Field){source, link->match.items[0].from}) &&
                            !entity_has_skipped_counterpart_file(source);
        return (Binding){.state = is_new && !chart_is_library(chart) ? BINDING_NEW : BINDING_DANGLING};
    }
    Binding binding = {.state = BINDING_DELETED};
    VEC_PUSH(linker->arena, &binding.lost, file_entity(old));
    const Entity *moved = entity_counterpart(file_entity(old));
    if (moved && file_spelling(linker, link, source, moved).data) {
        binding.state = BINDING_FOLLOWS;
        binding.signs = file_move_signs(linker->model, old);
        VEC_PUSH(linker->arena, &binding.targets, moved);
    }
    return binding;
}

Binding file_binding(Linker *linker, const Link *link, const Entity *source, Revision revision) {
    const Chart *chart = chart_around(linker, link->chart->layout, source, revision);
    if (!chart || !written_path(link, source).length) {
        return (Binding){0};
    }
    const ModelFile *file = file_named(link, chart, written_path(link, source));
    if (!file) {
        return revision == HEAD ? judge_missing(link, chart, source) : (Binding){.state = BINDING_DANGLING};
    }
    Binding binding = {.state = BINDING_HOLDS};
    VEC_PUSH(linker->arena, &binding.targets, file_entity(file));
    return binding;
}
