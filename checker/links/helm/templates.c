#include "links/helm/templates.h"

#include "support/path.h"

const Entity *word_entity(const Linker *linker, const Word *word) {
    return map_get(&linker->words, KEY_OF(word));
}

const Word *entity_word(const Linker *linker, const Entity *entity) {
    return map_get(&linker->words, KEY_OF(entity));
}

void tie_words(Linker *linker, const Entity *template, const EntityType *type, const Words *words) {
    Entities entities = {0};
    entity_add_children(linker->arena, template, type, &entities);
    for (size_t i = 0; entities.count == words->count && i < words->count; i++) {
        map_put(linker->arena, &linker->words, KEY_OF(words->items[i]), entities.items[i]);
        map_put(linker->arena, &linker->words, KEY_OF(entities.items[i]), words->items[i]);
    }
}

const Template *chart_template_of(const Chart *chart, const Entity *entity) {
    Linker *linker = chart->linker;
    const Template *template = map_get(&linker->words, KEY_OF(entity));
    if (template) {
        return template;
    }
    const Str text = entity->inner_node ? node_text(model_node(linker->model, entity))
                                        : chart_file_text(chart, entity->file);
    template = template_parse(linker->arena, text);
    map_put(linker->arena, &linker->words, KEY_OF(entity), template);
    Words names = {0};
    VEC_EACH (define, &template->defines) {
        VEC_PUSH(linker->arena, &names, (*define)->name);
    }
    tie_words(linker, entity, chart->layout->read, &template->keys);
    tie_words(linker, entity, chart->layout->call, &template->calls);
    tie_words(linker, entity, chart->layout->define, &names);
    return template;
}

const Template *chart_template_in(const Chart *chart, ModelFile *file) {
    Linker *linker = chart->linker;
    Entities described = {0};
    entity_add_children(linker->arena, file_entity(file), chart->layout->template, &described);
    if (described.count) {
        return chart_template_of(chart, described.items[0]);
    }
    const Template *template = map_get(&linker->words, KEY_OF(file));
    if (!template) {
        template = template_parse(linker->arena, chart_file_text(chart, file));
        map_put(linker->arena, &linker->words, KEY_OF(file), template);
    }
    return template->problem.data || file->source->problem.data ? NULL : template;
}

static void add_template(Chart *chart, ChartTemplates *templates, ModelFile *file) {
    Arena *arena = chart->linker->arena;
    const Template *template = chart_template_in(chart, file);
    if (!template) {
        templates->is_incomplete = true;
        return;
    }
    const bool is_partial = str_starts(path_name(file->source->path), STR("_")) || chart_is_library(chart);
    VEC_PUSH(arena, is_partial ? &templates->partials : &templates->rendered, template);
    VEC_EACH (define, &template->defines) {
        Actions *namesakes = MAP_ENSURE(arena, &templates->by_name, (*define)->name->text, Actions);
        VEC_PUSH(arena, namesakes, *define);
        VEC_PUSH(arena, &templates->defines, *define);
    }
}

const ChartTemplates *chart_templates(Chart *chart) {
    Arena *arena = chart->linker->arena;
    if (chart->templates) {
        return chart->templates;
    }
    chart->templates = ARENA_NEW(arena, ChartTemplates);
    const ModelFiles files = chart_template_files(chart);
    VEC_EACH (file, &files) {
        if ((*file)->source->kind == FILE_REGULAR) {
            add_template(chart, chart->templates, *file);
        } else {
            chart->templates->is_incomplete = true; // It is a symbolic link or a submodule.
        }
    }
    return chart->templates;
}

Actions charts_find_defines(const Charts *charts, Str name) {
    VEC_EACH (chart, charts) {
        const Actions *defines = map_get(&chart_templates(*chart)->by_name, name);
        if (defines) {
            return *defines;
        }
    }
    return (Actions){0};
}

const Actions *template_body_at(const Template *template, size_t offset) {
    const Actions *body = &template->body;
    VEC_EACH (define, &template->defines) {
        if ((*define)->span.end <= offset && offset < (*define)->end) {
            body = &(*define)->body;
        }
    }
    return body;
}
