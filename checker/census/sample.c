#include "census/sample.h"

#include <inttypes.h>

#include "ocl/evaluate.h"
#include "support/text.h"

Samples sample_documents(Model *model, Str syntax) {
    Samples samples = {0};
    VEC_EACH (source, &model->set->files[HEAD]) {
        const Str path = (*source)->path;
        ModelFile *file =
            files_reader(&model->rules->files, path) ? model_find_file(model, HEAD, path) : NULL;
        if (!file || file->skip || str_is(path, ".knockon.yaml")) {
            continue;
        }
        VEC_EACH (document, &model_syntax(model, file)->tree.documents) {
            if (!node_is_null(document->root) && str_equal(document->syntax, syntax)) {
                VEC_PUSH(model->arena, &samples, (Sample){file, document->root});
            }
        }
    }
    return samples;
}

static Sample sample_of(Model *model, const Entity *entity) {
    return (Sample){entity->file, model_node(model, entity)};
}

Samples sample_entities(Model *model, const Entities *entities) {
    Samples samples = {0};
    VEC_EACH (entity, entities) {
        if ((*entity)->parent && !(*entity)->inner_node) {
            VEC_PUSH(model->arena, &samples, sample_of(model, *entity));
        }
    }
    return samples;
}

typedef struct Collector {
    Arena *arena;
    ModelFile *file;
    Samples found;
} Collector;

static void collect(void *context, const Spot *spot) {
    Collector *collector = context;
    VEC_PUSH(collector->arena, &collector->found, (Sample){collector->file, spot->node});
}

Samples sample_follow(Model *model, const Samples *starts, const Query *query, size_t step_count) {
    Query prefix = *query;
    prefix.steps.count = step_count;
    Collector collector = {.arena = model->arena};
    VEC_EACH (start, starts) {
        Arena scratch = {0};
        const Spot root = spot_root(start->node);
        collector.file = start->file;
        query_each(&(QueryRun){.scratch = &scratch, .visit = collect, .context = &collector}, &prefix, &root);
        arena_free(&scratch);
    }
    return collector.found;
}

bool sample_satisfies(Model *model, const Formula *formula, const Expr *condition, const Node *node) {
    Formula part = *formula;
    part.root = condition;
    Arena scratch = {0};
    Evaluator evaluator = {.scratch = &scratch, .matcher = model->matcher};
    const bool holds = value_is(evaluate(&evaluator, &part, (Value){.kind = VALUE_RAW, .raw = node}), true);
    arena_free(&scratch);
    return holds;
}

const char *sample_place(Model *model, Sample sample) {
    const TextPosition position =
        text_position(model_syntax(model, sample.file)->tree.text, sample.node->start);
    return str_format(model->arena, "%.*s:%" PRIu32, STR_ARG(sample.file->source->path), position.line).data;
}

const char *sample_place_of_entity(Model *model, const Entity *entity) {
    return entity->parent ? sample_place(model, sample_of(model, entity))
                          : str_copy(model->arena, entity->file->source->path).data;
}
