/* Most repairs only copy a new name or number along links. Every such edit is needed, so the set is minimal.
 */
#include "adjust/plan.h"

typedef struct Forcing {
    const Problem *problem;
    GroupPlan *plan;
    Arena *arena;
    Overlay overlay;
    Map members, assigned;
    Indexes queue;
} Forcing;

static const Cell *cell_of(const Forcing *forcing, Field field) {
    return validation_cell(forcing->problem->validation, field);
}

/* Whether its value may still change. */
static bool is_open(const Forcing *forcing, const Cell *cell) {
    return map_get(&forcing->members, KEY_OF(cell)) && !map_get(&forcing->assigned, KEY_OF(cell));
}

/* Whether every alternative leaves the follower no value but this one. */
static bool is_demanded(const Forcing *forcing, const View *view, const Instance *link, const Cell *cell,
                        Str text) {
    VEC_EACH (alternative, &link->requirement) {
        bool is_found = false;
        VEC_EACH (equation, alternative) {
            is_found |= cell_of(forcing, equation->follower) == cell &&
                        str_equal(equation_wanted(view, equation), text) &&
                        !(equation->leader.entity && is_open(forcing, cell_of(forcing, equation->leader)));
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
        const Str own = number_format(forcing->arena, value_parse(text, sort).number, sort_number_kind(sort),
                                      field_text(field).data ? field_text(field) : text);
        text = own.data ? own : text;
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

bool solve_by_force(const Problem *problem, GroupPlan *plan) {
    Validation *validation = problem->validation;
    Forcing forcing = {.problem = problem, .plan = plan, .arena = validation->arena};
    VEC_EACH (cell, &plan->group.cells) {
        map_add(forcing.arena, &forcing.members, KEY_OF(problem->cells.items[*cell].cell));
    }
    VEC_EACH (violated, &plan->group.violated) {
        VEC_PUSH(forcing.arena, &forcing.queue, *violated);
    }
    for (size_t i = 0; i < forcing.queue.count; i++) {
        const Instance *instance = problem->constraints.items[forcing.queue.items[i]];
        if (instance->requirement.count && !instance_holds(validation, instance, &forcing.overlay)) {
            force_link(&forcing, instance);
        }
    }
    Map checked = {0};
    VEC_EACH (constraint, &forcing.queue) {
        if (map_add(forcing.arena, &checked, KEY_OF(*constraint)) &&
            !instance_holds(validation, problem->constraints.items[*constraint], &forcing.overlay)) {
            plan->repairs.count = plan->attempt.cells.count = 0;
            return false;
        }
    }
    plan->attempt.answer = ANSWER_YES;
    plan->attempt.technique = TECHNIQUE_FORCED;
    plan->is_minimal = true;
    return true;
}
