#include "result/graph.h"

typedef struct Drawing {
    Builder *builder;
    const Plan *plan;
    Graph *graph;
    Map values, constraints, edges;
} Drawing;

static size_t add_value(Drawing *drawing, Str key, GraphValue value) {
    size_t *position = MAP_ENSURE(drawing->builder->arena, &drawing->values, key, size_t);
    if (!*position) {
        VEC_PUSH(drawing->builder->arena, &drawing->graph->values, value);
        *position = drawing->graph->values.count;
    }
    return *position - 1;
}

/* A picture has no excerpts, so "open" alone would not say which window is meant. */
static ValueChange with_owner(Locator *locator, ValueChange change, const Entity *entity) {
    const Entity *top = entity->parent ? entity_top(entity) : NULL;
    if (top && type_name_attribute(top->type)) {
        const ValueChange owner = describe_cause(locator, &(Cause){.new = top});
        change.label = str_format(locator->model->arena, "%.*s in %.*s %.*s", STR_ARG(change.label),
                                  STR_ARG(owner.label), STR_ARG(owner.new_value));
    }
    return change;
}

static size_t value_of_cell(Drawing *drawing, const Cell *cell, Field field, size_t scope) {
    const size_t *position = map_get(&drawing->values, KEY_OF(cell));
    if (position) {
        return *position - 1;
    }
    Locator *locator = &drawing->builder->locator;
    const bool is_changed = cell->is_frozen && !locator->model->set->is_audit;
    const ValueChange change = is_changed ? describe_cause(locator, &(Cause){entity_counterpart(field.entity),
                                                                             field.entity, field.attribute})
                                          : describe_value(locator, field);
    return add_value(drawing, KEY_OF(cell),
                     (GraphValue){.change = with_owner(locator, change, field.entity),
                                  .state = is_changed ? VALUE_CHANGED : VALUE_UNTOUCHED,
                                  .scope = scope});
}

static void connect(Drawing *drawing, size_t value, size_t constraint, Role role) {
    const size_t key[] = {value, constraint};
    if (map_add(drawing->builder->arena, &drawing->edges, KEY_OF(key))) {
        VEC_PUSH(drawing->builder->arena, &drawing->graph->edges,
                 (GraphEdge){value, constraint, edge_role(role)});
    }
}

/* A link's other parts, such as the kind beside a name, would only clutter the picture. */
static bool is_worth_drawing(const Drawing *drawing, const Instance *instance, const Use *use) {
    if (map_get(&drawing->values, KEY_OF(use->cell)) ||
        (use->field.entity == instance->place.entity && use->field.attribute == instance->place.attribute)) {
        return true;
    }
    return field_reading(use->field)->origin != ORIGIN_GIVEN && field_reading(use->field)->data &&
           (use->cell->is_frozen || instance->rule->constraint);
}

static void connect_instance(Drawing *drawing, const Instance *instance, size_t constraint) {
    Validation *validation = drawing->plan->problem.validation;
    VEC_EACH (use, &instance->uses) {
        if (is_worth_drawing(drawing, instance, use)) {
            connect(drawing, value_of_cell(drawing, use->cell, use->field, NO_INDEX), constraint, use->role);
        }
    }
    if (instance->rule->link && instance->place.attribute) {
        connect(
            drawing,
            value_of_cell(drawing, validation_cell(validation, instance->place), instance->place, NO_INDEX),
            constraint, ROLE_FOLLOWER);
    }
    VEC_EACH (cause, &instance->causes) {
        const Field field = {cause->new, cause->attribute};
        const size_t value =
            field.entity && field.attribute
                ? value_of_cell(drawing, validation_cell(validation, field), field, NO_INDEX)
                : add_value(drawing, KEY_OF(*cause),
                            (GraphValue){.change = describe_cause(&drawing->builder->locator, cause),
                                         .state = VALUE_CHANGED,
                                         .scope = NO_INDEX});
        const bool is_marked_peer = !instance->rule->constraint && instance->infringement == BY_PEER;
        connect(drawing, value, constraint, is_marked_peer ? ROLE_PEER : ROLE_LEADER);
    }
}

/* The instances of one rule and entity in several units are drawn once. */
static size_t *constraint_position(Drawing *drawing, const Instance *instance) {
    const void *const key[] = {instance->rule, instance->entity};
    return MAP_ENSURE(drawing->builder->arena, &drawing->constraints, KEY_OF(key), size_t);
}

static GraphConstraint *add_constraint(Drawing *drawing, const Instance *instance, size_t scope) {
    size_t *position = constraint_position(drawing, instance);
    if (!*position) {
        VEC_PUSH(drawing->builder->arena, &drawing->graph->constraints,
                 (GraphConstraint){.rule = builder_rule(drawing->builder, instance->rule), .scope = scope});
        *position = drawing->graph->constraints.count;
    }
    connect_instance(drawing, instance, *position - 1);
    GraphConstraint *constraint = &drawing->graph->constraints.items[*position - 1];
    constraint->violated |= instance->standing == STANDING_VIOLATED;
    return constraint;
}

static GraphValue *value_of_node(Drawing *drawing, size_t cell, size_t scope) {
    const Use *use = &drawing->plan->problem.cells.items[cell];
    const size_t index = value_of_cell(drawing, use->cell, use->field, scope);
    GraphValue *value = &drawing->graph->values.items[index];
    value->scope = value->scope == NO_INDEX ? scope : value->scope;
    return value;
}

/* The key of a label that keeps its key is in the scope, but nothing there can move it. */
static bool is_inert(const Drawing *drawing, const GroupPlan *group, size_t cell) {
    const Problem *problem = &drawing->plan->problem;
    bool only_follows_links = true;
    VEC_EACH (edge, &problem->graph.cells.items[cell].edges) {
        only_follows_links &= problem->constraints.items[edge->other]->rule->constraint == NULL;
    }
    return only_follows_links && group->attempt.answer == ANSWER_YES &&
           group->attempt.technique == TECHNIQUE_FORCED && !indexes_contain(&group->attempt.cells, cell);
}

static void draw_scope(Drawing *drawing, const GroupPlan *group, const PropagationScope *scope,
                       size_t group_index) {
    const Problem *problem = &drawing->plan->problem;
    const Instance *violated = problem->constraints.items[scope->violated];
    const size_t known = *constraint_position(drawing, violated);
    if (known && drawing->graph->constraints.items[known - 1].violated &&
        drawing->graph->constraints.items[known - 1].scope != NO_INDEX) {
        return;
    }
    const size_t index = drawing->graph->scopes.count;
    VEC_PUSH(drawing->builder->arena, &drawing->graph->scopes, (GraphScope){group_index});
    VEC_EACH (cell, &scope->cells) {
        if (!is_inert(drawing, group, *cell)) {
            value_of_node(drawing, *cell, index);
        }
    }
    add_constraint(drawing, violated, index)->scope = index;
    VEC_EACH (constraint, &scope->constraints) {
        const Instance *instance = problem->constraints.items[*constraint];
        bool reads_drawn_cell = false;
        VEC_EACH (edge, &problem->graph.constraints.items[*constraint].edges) {
            reads_drawn_cell |=
                map_get(&drawing->values, KEY_OF(problem->cells.items[edge->other].cell)) != NULL;
        }
        if (instance->standing != STANDING_VIOLATED && reads_drawn_cell) {
            add_constraint(drawing, instance, index);
        }
    }
}

static void mark_conflict(Drawing *drawing, const Instance *instance) {
    add_constraint(drawing, instance, NO_INDEX)->in_conflict = true;
    VEC_EACH (use, &instance->uses) {
        const size_t *position = map_get(&drawing->values, KEY_OF(use->cell));
        if (position && index_in(&drawing->plan->problem.cell_indexes, use->cell) == SIZE_MAX) {
            drawing->graph->values.items[*position - 1].in_conflict = true;
        }
    }
    // A reference whose target is gone has no uses, yet it is what must be repaired.
    if (instance->rule->link && instance->place.attribute && !instance->requirement.count) {
        const Cell *cell = validation_cell(drawing->plan->problem.validation, instance->place);
        const size_t reference = value_of_cell(drawing, cell, instance->place, NO_INDEX);
        drawing->graph->values.items[reference].in_conflict = true;
    }
}

static void mark_outcome(Drawing *drawing, const GroupPlan *group, size_t first_scope) {
    for (size_t i = 0; drawing->graph->scopes.count > first_scope + 1 && i < group->group.intersect.count;
         i++) {
        if (!is_inert(drawing, group, group->group.intersect.items[i])) {
            value_of_node(drawing, group->group.intersect.items[i], first_scope)->in_intersect = true;
        }
    }
    VEC_EACH (instance, &group->conflict) {
        mark_conflict(drawing, *instance);
    }
    VEC_EACH (cell, &group->bounded) {
        value_of_node(drawing, *cell, first_scope)->in_conflict = true;
    }
}

static void mark_repairs(Drawing *drawing, const GroupPlan *group, size_t scope) {
    VEC_EACH (repair, &group->repairs) {
        if (!repair->field.attribute) {
            continue;
        }
        const Cell *cell = validation_cell(drawing->plan->problem.validation, repair->field);
        const size_t index = value_of_cell(drawing, cell, repair->field, scope);
        GraphValue *value = &drawing->graph->values.items[index];
        value->state = VALUE_EDITED;
        value->scope = value->scope == NO_INDEX ? scope : value->scope;
        value->change.new_value = shown_as(&drawing->builder->locator, repair->field, repair->text);
    }
}

static void draw_group(Drawing *drawing, const GroupPlan *group, size_t index) {
    const size_t first_scope = drawing->graph->scopes.count;
    VEC_EACH (scope, &group->group.scopes) {
        draw_scope(drawing, group, *scope, index);
    }
    if (drawing->graph->scopes.count == first_scope) {
        VEC_PUSH(drawing->builder->arena, &drawing->graph->scopes, (GraphScope){index});
    }
    VEC_EACH (violation, &group->violations) {
        add_constraint(drawing, *violation, first_scope);
    }
    mark_outcome(drawing, group, first_scope);
    mark_repairs(drawing, group, first_scope);
}

static bool is_moved(const GraphValue *value) {
    return value->state != VALUE_UNTOUCHED;
}

/* The path runs through each rule that passes a change on to an edit. The solver's own path may also hold
 * values that it left alone, which would lead the eye astray. */
static void mark_path(Arena *arena, Graph *graph) {
    typedef struct Tally {
        size_t moved, drivers, edits;
    } Tally;
    Tally *tallies = ARENA_ARRAY(arena, Tally, graph->constraints.count);
    VEC_EACH (edge, &graph->edges) {
        GraphValue *value = &graph->values.items[edge->value];
        Tally *tally = &tallies[edge->constraint];
        value->on_path = value->state == VALUE_EDITED;
        tally->moved += is_moved(value);
        tally->drivers += is_moved(value) && edge->role != EDGE_FOLLOWER;
        tally->edits += value->on_path && edge->role != EDGE_LEADER;
    }
    for (size_t i = 0; i < graph->constraints.count; i++) {
        GraphConstraint *constraint = &graph->constraints.items[i];
        const bool passes_on = tallies[i].drivers > 0 && tallies[i].moved > 1;
        constraint->on_path = tallies[i].edits > 0 && (constraint->violated || passes_on);
    }
}

void build_graph(Builder *builder, const Plan *plan) {
    Drawing drawing = {.builder = builder, .plan = plan, .graph = &builder->result->graph};
    for (size_t i = 0; i < builder->result->groups.count; i++) {
        draw_group(&drawing, &plan->groups.items[i], i);
    }
    VEC_EACH (violation, &plan->problem.validation->violations) {
        if (plan->stopped_at
                ? *violation == plan->stopped_at
                : (*violation)->is_error && index_in(&plan->group_indexes, *violation) == SIZE_MAX) {
            mark_conflict(&drawing, *violation);
        }
    }
    mark_path(builder->arena, drawing.graph);
}
