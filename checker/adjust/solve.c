/* Algorithm 4's loop over the groups. */
#include "adjust/budget.h"
#include "adjust/session.h"

/* Up to this many cells, Z3 weighs every choice of them against the others. */
enum { SMALL_GROUP = 12 };

static void take_repairs(Session *session, GroupPlan *plan) {
    if (!session_repairs(session, &plan->repairs)) {
        plan->repairs.count = 0;
        plan->attempt.answer = ANSWER_NO;
        plan->refusal = STR("the only values that fit are too large or too fine to write");
    }
    // When the best edits lie off the paper's paths, it was the search over the whole group that found them.
    VEC_EACH (repair, &plan->repairs) {
        if (!indexes_contain(&plan->attempt.cells, index_in(&session->problem->cell_indexes, repair->cell))) {
            plan->attempt.technique = TECHNIQUE_WHOLE;
            plan->attempt.cells = plan->group.cells;
        }
    }
}

static void refine(Session *session, GroupPlan *plan, Strategy strategy, size_t least_edits) {
    if (strategy == STRATEGY_MINIMAL) {
        plan->is_minimal = minimize_edits(session, least_edits);
        minimize_distance(session, &session->group->cells, session->edit_count);
    } else {
        minimize_distance(session, &plan->attempt.cells, SIZE_MAX);
        plan->is_minimal = session->edit_count == 1;
    }
    take_repairs(session, plan);
}

/* Tries the group with all cells but these held still. True when that gives a solution. */
static bool solve_with_only(Solver *solver, const Problem *problem, GroupPlan *plan, const Indexes *cells,
                            size_t least_edits) {
    Group part = {.cells = *cells};
    Map seen = {0};
    VEC_EACH (violated, &plan->group.violated) {
        map_add(problem->validation->arena, &seen, KEY_OF(*violated));
        VEC_PUSH(problem->validation->arena, &part.constraints, *violated);
    }
    VEC_EACH (cell, cells) {
        VEC_EACH (edge, &problem->graph.cells.items[*cell].edges) {
            if (map_add(problem->validation->arena, &seen, KEY_OF(edge->other))) {
                VEC_PUSH(problem->validation->arena, &part.constraints, edge->other);
            }
        }
    }
    Session session;
    const bool is_solved = session_open(&session, solver, problem, &part) &&
                           session_solve(&session, &part.constraints, cells) == ANSWER_YES;
    if (is_solved) {
        plan->attempt = (Attempt){ANSWER_YES, TECHNIQUE_WHOLE, plan->group.cells};
        refine(&session, plan, STRATEGY_MINIMAL, least_edits);
        plan->is_minimal = plan->repairs.count == least_edits;
    }
    session_close(&session);
    return is_solved;
}

static bool solve_as_budget(Solver *solver, const Problem *problem, GroupPlan *plan,
                            const BudgetBound *bound) {
    if (bound->unreachable) {
        plan->attempt = (Attempt){.answer = ANSWER_NO, .technique = TECHNIQUE_WHOLE};
        plan->bounded = bound->best_savers;
        VEC_PUSH(problem->validation->arena, &plan->conflict, bound->unreachable);
        return true;
    }
    return bound->least_edits && plan->group.cells.count > SMALL_GROUP &&
           (solve_with_only(solver, problem, plan, &bound->best_savers, bound->least_edits) ||
            solve_with_only(solver, problem, plan, &bound->one_in_each, bound->least_edits));
}

static void solve_with_z3(Solver *solver, const Problem *problem, GroupPlan *plan, Strategy strategy) {
    if (solver_now() >= solver->deadline) {
        plan->attempt = (Attempt){.answer = ANSWER_UNKNOWN, .technique = TECHNIQUE_WHOLE};
        return;
    }
    const BudgetBound bound =
        strategy == STRATEGY_MINIMAL ? budget_bound(problem, &plan->group) : (BudgetBound){0};
    if (solve_as_budget(solver, problem, plan, &bound)) {
        return;
    }
    Session session;
    if (session_open(&session, solver, problem, &plan->group)) {
        const Solving solving = {problem->validation->arena, &problem->graph, session_solve, &session};
        plan->attempt = solve_group(&solving, &plan->group);
        if (plan->attempt.answer == ANSWER_NO && session.has_finer_steps) {
            session.may_go_finer = true;
            plan->attempt = solve_group(&solving, &plan->group);
        }
        plan->refusal = session.is_too_large
                            ? STR("the rules are past the limit of what is given to the solver")
                            : STR_NONE;
        if (plan->attempt.answer == ANSWER_YES) {
            refine(&session, plan, strategy, bound.least_edits);
        } else if (plan->attempt.answer == ANSWER_NO) {
            explain_conflict(&session, plan);
        }
    }
    session_close(&session);
}

static const Instance *first_without_group(const Plan *plan) {
    VEC_EACH (violation, &plan->problem.validation->violations) {
        if ((*violation)->is_error && index_in(&plan->group_indexes, *violation) == SIZE_MAX) {
            return *violation;
        }
    }
    return NULL;
}

bool plan_solve_with(Plan *plan, const AdjustOptions *options, Solver *solver) {
    const Error *error = plan->problem.validation->model->error;
    solver->deadline = solver_now() + options->timeout;
    plan->stopped_at = options->fail_fast ? first_without_group(plan) : NULL;
    for (size_t i = 0; i < plan->groups.count && !plan->stopped_at && !error->failed; i++) {
        GroupPlan *group = &plan->groups.items[i];
        if (group->group.cells.count && !solve_by_force(&plan->problem, group)) {
            solve_with_z3(solver, &plan->problem, group, options->strategy);
        }
        plan->stopped_at =
            options->fail_fast && group->attempt.answer == ANSWER_NO ? group->violations.items[0] : NULL;
    }
    return !error->failed;
}

bool plan_solve(Plan *plan, const AdjustOptions *options) {
    Solver solver = {0};
    const bool is_done = plan_solve_with(plan, options, &solver);
    solver_close(&solver);
    return is_done;
}
