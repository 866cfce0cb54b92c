#include "links/helm/file_binding.h"

#include "links/helm/reads.h"
#include "links/helm/templates.h"
#include "model/renames.h"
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
Str file_spelling(Linker *linker, const Link *link, const Entity *file) {
    const Chart *chart = chart_around(linker, link->chart->layout, file, HEAD);
    if (!chart) {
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
    if (moved && chart_around(linker, chart->layout, moved, HEAD) == chart &&
        file_spelling(linker, link, moved).data) {
        binding.state = BINDING_FOLLOWS;
        binding.signs = intent_signs(model_intent(linker->model, file_entity(old)));
        VEC_PUSH(linker->arena, &binding.targets, moved);
    }
    return binding;
}

static Binding judge_in(const Link *link, const Chart *chart, const Entity *source) {
    const ModelFile *file = file_named(link, chart, written_path(link, source));
    if (!file) {
        return chart->revision == HEAD ? judge_missing(link, chart, source)
                                       : (Binding){.state = BINDING_DANGLING};
    }
    Binding binding = {.state = BINDING_HOLDS};
    VEC_PUSH(chart->linker->arena, &binding.targets, file_entity(file));
    return binding;
}

/* In a named template, `.Files` is that of the chart which calls it. A library has none of its own. */
static Charts calling_charts(Chart *home, const Entity *source) {
    Linker *linker = home->linker;
    const Entity *holder = entity_enclosing(source, home->layout->template);
    const Charts parents = holder && !holder->inner_node ? chart_with_parents(home) : (Charts){0};
    Charts callers = {0};
    for (size_t i = 0; parents.count > 1 && i < parents.count; i++) {
        if (chart_renders(parents.items[i], chart_template_of(home, holder),
                          model_node(linker->model, source)->start)) {
            VEC_PUSH(linker->arena, &callers, parents.items[i]);
        }
    }
    if (!callers.count && !chart_is_library(home)) {
        VEC_PUSH(linker->arena, &callers, home);
    }
    return callers;
}

static bool is_broken(const Binding *binding) {
    return binding->state != BINDING_NONE && binding->state != BINDING_HOLDS &&
           binding->state != BINDING_DANGLING;
}

Binding file_binding(Linker *linker, const Link *link, const Entity *source, Revision revision) {
    Chart *home = chart_around(linker, link->chart->layout, source, revision);
    if (!home || !written_path(link, source).length || chart_ignores(home, source->file)) {
        return (Binding){0};
    }
    const Charts callers = calling_charts(home, source);
    Binding binding = {0};
    VEC_EACH (caller, &callers) {
        const Binding own = judge_in(link, *caller, source);
        binding = is_broken(&binding) || (binding.state && own.state == BINDING_DANGLING) ? binding : own;
    }
    // One caller's move says nothing of the others, and a library has callers that are not here.
    binding.signs |= sign_if(
        binding.state == BINDING_FOLLOWS && (callers.count > 1 || callers.items[0] != home), SIGN_UNSTATED);
    return binding;
}

void add_paths_around(Chart *chart, const EntityType *type, Entities *found) {
    const Charts all = chart_with_subcharts(chart);
    VEC_EACH (member, &all) {
        chart_add_entities(*member, type, found);
    }
}
