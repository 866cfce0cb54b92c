#include "adjust/force.h"

#include "adjust/bounds.h"
#include "adjust/spelling.h"

typedef struct Forcing {
    const Problem *problem;
    GroupPlan *plan;
    Arena *arena;
    Overlay overlay;
    const Members *members;
    Map assigned;
    Indexes queue;
} Forcing;

static const Cell *cell_of(const Forcing *forcing, Field field) {
    return validation_cell(forcing->problem->validation, field);
}

/* Whether its value may still change. */
static bool is_open(const Forcing *forcing, const Cell *cell) {
    return members_hold(forcing->members, cell) && !map_get(&forcing->assigned, KEY_OF(cell));
}

/* Whether the equation asks for this text in the cell, and will go on doing so. */
static bool settles(const Forcing *forcing, const View *view, const Equation *equation, const Cell *cell,
                    Str text) {
    const bool leader_may_change =
        equation->leader.entity && is_open(forcing, cell_of(forcing, equation->leader));
    return cell_of(forcing, equation->follower) == cell && !leader_may_change &&
           str_equal(equation_wanted(view, equation), text);
}

/* Whether every alternative leaves the follower no value but this one. */
static bool is_demanded(const Forcing *forcing, const View *view, const Instance *link, const Cell *cell,
                        Str text) {
    VEC_EACH (alternative, &link->requirement) {
        bool is_found = false;
        VEC_EACH (equation, alternative) {
            is_found |= settles(forcing, view, equation, cell, text);
        }
        if (!is_found) {
            return false;
        }
    }
    return true;
}

static void assign(Forcing *forcing, const Cell *cell, Field field, Str text) {
    const Sort sort = field.attribute->member.type.sort;
    if (sort_is_number(sort)) {
        const Model *model = forcing->problem->validation->model;
        const Str own =
            field_text(field).data ? spell_value(model, field, value_parse(text, sort)) : STR_NONE;
        if (own.data) {
            text = own;
        }
    }
    map_add(forcing->arena, &forcing->assigned, KEY_OF(cell));
    overlay_set(forcing->arena, &forcing->overlay, cell, text);
    VEC_PUSH(forcing->arena, &forcing->plan->repairs, (Repair){.cell = cell, .field = field, .text = text});
    const size_t node = index_in(&forcing->problem->cell_indexes, cell);
    VEC_PUSH(forcing->arena, &forcing->plan->attempt.cells, node);
    VEC_EACH (edge, &forcing->problem->graph.cells.items[node].edges) {
        VEC_PUSH(forcing->arena, &forcing->queue, edge->other);
    }
}

static void force_link(Forcing *forcing, const Instance *link) {
    View view = instance_view(forcing->problem->validation, link);
    view.overlay = &forcing->overlay;
    VEC_EACH (equation, &link->requirement.items[0]) {
        if (!equation->may_edit || equation_holds(&view, equation)) {
            continue;
        }
        const Cell *cell = cell_of(forcing, equation->follower);
        const Str text = equation_wanted(&view, equation);
        const Sort sort = equation->follower.attribute->member.type.sort;
        const Value value = value_parse(text, sort);
        if (value.kind != VALUE_UNDEFINED && is_open(forcing, cell) &&
            is_demanded(forcing, &view, link, cell, text) && cell_allows(cell, sort, value)) {
            assign(forcing, cell, equation->follower, text);
        }
    }
}

static bool all_hold(const Forcing *forcing) {
    Validation *validation = forcing->problem->validation;
    Map checked = {0};
    VEC_EACH (constraint, &forcing->queue) {
        if (map_add(forcing->arena, &checked, KEY_OF(*constraint)) &&
            !instance_holds(validation, forcing->problem->constraints.items[*constraint],
                            &forcing->overlay)) {
            return false;
        }
    }
    const Bounds bounds = group_bounds(forcing->members);
    return bounds_allow(validation, &bounds, &forcing->plan->repairs);
}

bool solve_by_force(const Members *members, GroupPlan *plan) {
    const Problem *problem = members->problem;
    Validation *validation = problem->validation;
    Forcing forcing = {.problem = problem, .plan = plan, .arena = validation->arena, .members = members};
    VEC_EACH (violated, &plan->group.violated) {
        VEC_PUSH(forcing.arena, &forcing.queue, *violated);
    }
    for (size_t i = 0; i < forcing.queue.count; i++) {
        const Instance *instance = problem->constraints.items[forcing.queue.items[i]];
        if (instance->requirement.count && !instance_holds(validation, instance, &forcing.overlay)) {
            force_link(&forcing, instance);
        }
    }
    if (!all_hold(&forcing)) {
        plan->repairs.count = plan->attempt.cells.count = 0;
        return false;
    }
    plan->attempt.answer = ANSWER_YES;
    plan->attempt.technique = TECHNIQUE_FORCED;
    plan->is_minimal = true;
    return true;
}
