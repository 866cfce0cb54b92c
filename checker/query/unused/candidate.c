#include "query/unused/candidate.h"

#include "model/span.h"
#include "ocl/evaluate.h"
#include "support/path.h"

bool thing_holds(Snapshot *snapshot, const Thing *thing, Str path, Span span) {
    if (thing->sort != THING_FIELD) {
        return path_lies_in(path, thing->path);
    }
    if (!str_equal(path, thing->path)) {
        return false;
    }
    const Entity *entity = thing->field.entity;
    const bool is_alias = snapshot_syntax(snapshot, thing->file)->nodes[entity->node]->kind == NODE_ALIAS;
    const Span extent = is_alias || entity->inner_node ? thing->span : entity_extent(snapshot->model, entity);
    return (thing->span.start <= span.start && span.end <= thing->span.end) ||
           (extent.start <= span.start && span.end <= extent.end);
}

static bool holds_of_yaml(Snapshot *snapshot, const Formula *condition, const Entity *entity) {
    Arena scratch = {0};
    Evaluator evaluator = {.scratch = &scratch, .matcher = snapshot->model->matcher};
    const Value self = {.kind = VALUE_RAW, .raw = model_node(snapshot->model, entity)};
    matcher_renew(evaluator.matcher);
    const bool holds = value_is(evaluate(&evaluator, condition, self), true);
    arena_free(&scratch);
    return holds;
}

bool filter_accepts(Snapshot *snapshot, const EntityFilter *filter, const Entity *entity) {
    View view = snapshot_view(snapshot);
    return (!filter->when || view_test(&view, NULL, filter->when, entity)) &&
           (!filter->where || holds_of_yaml(snapshot, filter->where, entity));
}
