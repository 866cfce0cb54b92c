#include "result/impact.h"

#include "adjust/plan.h"
#include "layers/deploy.h"
#include "layers/inputs.h"
#include "links/copies.h"
#include "links/linker.h"
#include "model/span.h"
#include "result/builder.h"
#include "result/skipped.h"
#include "support/text.h"
#include "validate/peers.h"

typedef struct Tracing {
    Builder builder;
    Validation *validation;
    Map values, constraints, claimed;
    Fields asked; /* the values at the place */
} Tracing;

static size_t add_row(Tracing *tracing, const Cell *cell, Field field, ImpactRow row) {
    Builder *builder = &tracing->builder;
    Graph *graph = &builder->result->graph;
    row.value = graph->values.count;
    index_put(builder->arena, &tracing->values, cell, row.value);
    VEC_PUSH(builder->arena, &graph->values,
             (GraphValue){.change = describe_value(&builder->locator, field),
                          .state = row.depth ? VALUE_EDITED : VALUE_CHANGED,
                          .scope = NO_INDEX,
                          .on_path = row.depth && row.certain});
    VEC_PUSH(builder->arena, &builder->result->impact, row);
    return row.value;
}

static const Use *use_of(const Instance *instance, const Cell *cell) {
    VEC_EACH (use, &instance->uses) {
        if (use->cell == cell) {
            return use;
        }
    }
    return NULL;
}

/* In a link, each part of the reference follows one part of the target. */
static bool follows(const Tracing *tracing, const Instance *instance, const Cell *leader, const Use *use) {
    bool is_tied = !instance->rule->link;
    VEC_EACH (alternative, &instance->requirement) {
        VEC_EACH (equation, alternative) {
            is_tied |= equation->leader.entity &&
                       validation_cell(tracing->validation, equation->leader) == leader &&
                       validation_cell(tracing->validation, equation->follower) == use->cell;
        }
    }
    return is_tied && use->role != ROLE_LEADER && !use->cell->is_fixed && use->cell != leader;
}

static void connect(Tracing *tracing, const Instance *instance, const Use *from, const Use *to) {
    Builder *builder = &tracing->builder;
    Graph *graph = &builder->result->graph;
    const void *const key[] = {instance->rule, instance->entity, from->cell};
    size_t *position = MAP_ENSURE(builder->arena, &tracing->constraints, KEY_OF(key), size_t);
    if (!*position) {
        VEC_PUSH(builder->arena, &graph->constraints,
                 (GraphConstraint){.rule = builder_rule(builder, instance->rule), .scope = NO_INDEX});
        *position = graph->constraints.count;
        VEC_PUSH(builder->arena, &graph->edges,
                 (GraphEdge){index_in(&tracing->values, from->cell), *position - 1, edge_role(from->role)});
    }
    VEC_PUSH(builder->arena, &graph->edges,
             (GraphEdge){index_in(&tracing->values, to->cell), *position - 1, edge_role(to->role)});
}

typedef struct Step {
    const Instance *instance;
    const Use *from, *to;
} Step;

typedef VEC(Step) Steps;

/* Claims all that follows the cell before any of it is traced, so that the peers of one rule are siblings. */
static Steps claim_steps(Tracing *tracing, Cell *cell) {
    Arena *arena = tracing->builder.arena;
    const Instances readers = *cell_readers(tracing->validation, cell);
    Steps steps = {0};
    VEC_EACH (instance, &readers) {
        const Use *from = use_of(*instance, cell);
        for (size_t i = 0; from->role != ROLE_FOLLOWER && i < (*instance)->uses.count; i++) {
            const Use *use = &(*instance)->uses.items[i];
            if (follows(tracing, *instance, cell, use) && index_in(&tracing->values, use->cell) == SIZE_MAX &&
                map_add(arena, &tracing->claimed, KEY_OF(use->cell))) {
                VEC_PUSH(arena, &steps, (Step){*instance, from, use});
            }
        }
    }
    return steps;
}

static void trace(Tracing *tracing, Cell *cell, unsigned depth, bool is_certain) {
    enum { DEEPEST = 1000 };
    const Steps steps = depth < DEEPEST ? claim_steps(tracing, cell) : (Steps){0};
    VEC_EACH (step, &steps) {
        const ImpactRow row = {.depth = depth,
                               .rule = builder_rule(&tracing->builder, step->instance->rule),
                               .role = edge_role(step->to->role),
                               .certain = is_certain && step->instance->requirement.count == 1};
        add_row(tracing, step->to->cell, step->to->field, row);
        connect(tracing, step->instance, step->from, step->to);
        trace(tracing, step->to->cell, depth + 1, row.certain);
    }
}

/* A reference in another unit binds nothing, but a change would get a guess there. */
static void add_distant_referrers(Tracing *tracing, const Link *link, const AttributePair *pair,
                                  const Entity *target) {
    View view = {.linker = tracing->validation->linker, .revision = HEAD};
    const Entities sources = view_referrers(&view, link, target);
    VEC_EACH (source, &sources) {
        const Field field = field_origin((Field){*source, pair->from});
        const Cell *cell = validation_cell(tracing->validation, field);
        if (field_is_written(field) && !cell->is_fixed && index_in(&tracing->values, cell) == SIZE_MAX) {
            add_row(tracing, cell, field,
                    (ImpactRow){.depth = 1,
                                .rule = builder_rule(&tracing->builder, link->rule),
                                .role = EDGE_FOLLOWER});
        }
    }
}

static void trace_distant(Tracing *tracing, Field leader) {
    const Fields forms = field_copies(tracing->validation->linker, leader);
    VEC_EACH (rule, &tracing->validation->model->rules->rules) {
        const Link *link = rule_is_on(*rule) ? (*rule)->link : NULL;
        if (!link || !link->match.count || link->match.items[0].to != leader.attribute) {
            continue;
        }
        add_distant_referrers(tracing, link, link->match.items, leader.entity);
        VEC_EACH (form, &forms) {
            add_distant_referrers(tracing, link, link->match.items, form->entity);
        }
    }
}

static bool stands_at(Tracing *tracing, Field field, Span line, uint32_t column) {
    if (!field_is_written(field)) {
        return false;
    }
    const Span span = field_span(tracing->validation->model, field);
    if (span.start < line.start || line.end <= span.start) {
        return false;
    }
    const Location at = locate_span(&tracing->builder.locator, field.entity->file, span);
    return !column || (at.column <= column && (column < at.end_column || at.line < at.end_line));
}

/* Values that lead nothing are left out, unless none leads anything. */
static void trace_line(Tracing *tracing, const ModelFile *file, Span line, uint32_t column) {
    Result *result = tracing->builder.result;
    Field fallback = {0};
    VEC_EACH (entity, &file->entities) {
        VEC_EACH (attribute, &(*entity)->type->attributes) {
            const Field field = {*entity, *attribute};
            Cell *cell =
                stands_at(tracing, field, line, column) ? validation_cell(tracing->validation, field) : NULL;
            if (!cell || index_in(&tracing->values, cell) != SIZE_MAX) {
                continue;
            }
            VEC_PUSH(tracing->builder.arena, &tracing->asked, field);
            const size_t rows = result->impact.count;
            add_row(tracing, cell, field, (ImpactRow){0});
            trace(tracing, cell, 1, true);
            trace_distant(tracing, field);
            if (result->impact.count == rows + 1) {
                fallback = field;
                result->impact.count--;
                result->graph.values.count--;
                index_put(tracing->builder.arena, &tracing->values, cell, SIZE_MAX);
            }
        }
    }
    if (!result->impact.count && fallback.entity) {
        add_row(tracing, NULL, fallback, (ImpactRow){0});
    }
}

/* The units that hold the file, and those whose env files and patches name one of its documents. */
static void deploy_around(Linker *linker, const ModelFile *file) {
    Fields documents = {0};
    for (size_t i = 1; i < file->entities.count; i = file->entities.items[i]->end) {
        const Entity *entity = file->entities.items[i];
        if (!entity->type->is_generic) {
            VEC_PUSH(linker->arena, &documents, (Field){entity, NULL});
        }
    }
    Entities entities = inputs_that_name(linker, &documents);
    VEC_PUSH(linker->arena, &entities, file_entity(file));
    const UnitList units = units_to_deploy(linker, &entities);
    if (units.count) {
        deploy_units(linker, &units, &(Pending){0});
        linker_forget_bindings(linker);
    }
}

Result *result_of_impact(Validation *validation, Str path, TextPosition at) {
    const uint32_t line = at.line;
    Model *model = validation->model;
    ModelFile *file = model_find_file(model, HEAD, path);
    const char *name = text_printable(model->arena, path).data;
    const Field marked = file ? marked_peers_of_line(validation, file, line) : (Field){0};
    if (marked.entity) {
        Tracing tracing = {.builder = builder_new(model), .validation = validation};
        Cell *cell = validation_cell(validation, marked);
        add_row(&tracing, cell, marked, (ImpactRow){0});
        trace(&tracing, cell, 1, true);
        return model->error->failed ? NULL : tracing.builder.result;
    }
    if (!file || file->skip || !file->reader || !file->source->bytes.data) {
        const Str reason = !file                         ? STR("the repository has no such file")
                           : !file->skip                 ? STR("not a YAML file")
                           : file->skip == SKIP_TEMPLATE ? STR("a template")
                                                         : file->skip_reason;
        error_set(model->error, "%s: %s", name, text_printable(model->arena, reason).data);
        return NULL;
    }
    deploy_around(validation->linker, file);
    const Str text = model_syntax(model, file)->tree.text;
    size_t start = 0;
    for (uint32_t i = 1; i < line && start < text.length; i++) {
        start = text_next_line(text, start);
    }
    Tracing tracing = {.builder = builder_new(model), .validation = validation};
    trace_line(&tracing, file, (Span){start, text_next_line(text, start)}, at.column);
    if (!tracing.builder.result->impact.count) {
        error_set(model->error, "%s:%u: %s", name, line,
                  start >= text.length ? "the file has no such line"
                  : at.column          ? "no rule reads a value in this column"
                                       : "no rule reads a value on this line");
    }
    add_skipped(&tracing.builder, validation->linker, &tracing.asked);
    return model->error->failed ? NULL : tracing.builder.result;
}
