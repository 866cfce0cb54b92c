#include "adjust/solve.h"

#include "adjust/budget.h"
#include "adjust/force.h"
#include "adjust/landmark.h"
#include "adjust/minimize.h"

/* Up to this many cells, Z3 weighs every choice of them against the others. */
enum { SMALL_GROUP = 12 };

static void take_repairs(Session *session, GroupPlan *plan) {
    if (!session_repairs(session, &plan->repairs)) {
        plan->repairs.count = 0;
        plan->attempt.answer = ANSWER_NO;
        plan->is_minimal = false;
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

/* The violations, these cells, and whatever else reads them. */
static Group part_of(const Problem *problem, const Group *group, const Indexes *cells) {
    Arena *arena = problem->validation->arena;
    Group part = {.cells = *cells};
    Map seen = {0};
    VEC_EACH (violated, &group->violated) {
        map_add(arena, &seen, KEY_OF(*violated));
        VEC_PUSH(arena, &part.constraints, *violated);
    }
    VEC_EACH (cell, cells) {
        VEC_EACH (edge, &problem->graph.cells.items[*cell].edges) {
            if (map_add(arena, &seen, KEY_OF(edge->other))) {
                VEC_PUSH(arena, &part.constraints, edge->other);
            }
        }
    }
    return part;
}

/* Tries the group with all cells but these held still. True when that gives a solution. */
static bool solve_with_only(Solver *solver, const Problem *problem, GroupPlan *plan, const Indexes *cells,
                            size_t least_edits) {
    const Group part = part_of(problem, &plan->group, cells);
    Session session;
    const bool is_solved = session_open(&session, solver, problem, &part) &&
                           session_solve(&session, &part.constraints, cells) == ANSWER_YES;
    if (is_solved) {
        plan->attempt = (Attempt){ANSWER_YES, TECHNIQUE_WHOLE, plan->group.cells};
        refine(&session, plan, STRATEGY_MINIMAL, least_edits);
        // What Z3 proved holds only among these cells.
        plan->is_minimal = plan->repairs.count == least_edits;
    }
    session_close(&session);
    return is_solved;
}

/* The shortcut's repair has more edits than its bound, so cells that it held still may do better. A proof
 * over a large group can take very long, and gets a fixed amount of work. */
static void try_whole_group(Solver *solver, const Problem *problem, GroupPlan *plan, size_t least_edits) {
    enum { PROOF_EFFORT = 2000000 };
    Session session;
    if (session_open(&session, solver, problem, &plan->group)) {
        session.edit_count = plan->repairs.count;
        session.effort = PROOF_EFFORT;
        plan->is_minimal = minimize_edits(&session, least_edits);
        if (session.edit_count < plan->repairs.count) {
            plan->repairs.count = 0;
            minimize_distance(&session, &plan->group.cells, session.edit_count);
            take_repairs(&session, plan);
        }
    }
    session_close(&session);
}

static bool solve_as_budget(Solver *solver, const Problem *problem, GroupPlan *plan,
                            const BudgetBound *bound) {
    if (bound->unreachable) {
        plan->attempt = (Attempt){.answer = ANSWER_NO, .technique = TECHNIQUE_WHOLE};
        plan->bounded = bound->floored;
        plan->passed_bounds = bound->floors;
        VEC_PUSH(problem->validation->arena, &plan->conflict, bound->unreachable);
        return true;
    }
    if (!bound->least_edits || plan->group.cells.count <= SMALL_GROUP) {
        return false;
    }
    const bool is_solved = solve_with_only(solver, problem, plan, &bound->best_savers, bound->least_edits) ||
                           solve_with_only(solver, problem, plan, &bound->one_in_each, bound->least_edits);
    if (is_solved && !plan->is_minimal && plan->repairs.count) {
        try_whole_group(solver, problem, plan, bound->least_edits);
    }
    return is_solved;
}

/* The paper's algorithms, on the coarsest grain that has a solution. */
static Attempt attempt_group(Session *session) {
    const Problem *problem = session->problem;
    const Group *group = session->group;
    const Solving solving = {problem->validation->arena, &problem->graph, session_solve, session};
    session->grain = GRAIN_WRITTEN;
    Attempt attempt = solve_group(&solving, group);
    if (attempt.answer != ANSWER_NO || !session_has_grain(session)) {
        return attempt;
    }
    session->grain = GRAIN_ANY;
    if (session_solve(session, &group->constraints, &group->cells) == ANSWER_NO) {
        return attempt;
    }
    for (session->grain = GRAIN_WRITTEN; attempt.answer == ANSWER_NO && session->grain < GRAIN_FINEST;) {
        session->grain++;
        attempt = solve_group(&solving, group);
    }
    return attempt;
}

static void solve_in_session(Session *session, GroupPlan *plan, Strategy strategy, size_t least_edits) {
    plan->attempt = attempt_group(session);
    if (plan->attempt.answer == ANSWER_NO && session->obeys_anchors) {
        // If anchors are all that stands in the way, the rewriter will say so when it is given these edits.
        session->obeys_anchors = NULL;
        plan->attempt = attempt_group(session);
    }
    if (session->is_too_large) {
        plan->refusal = STR("the rules are past the limit of what is given to the solver");
    }
    if (plan->attempt.answer == ANSWER_YES) {
        refine(session, plan, strategy, least_edits);
    } else if (plan->attempt.answer == ANSWER_NO) {
        explain_conflict(session, plan);
    }
}

static void solve_one(Solver *solver, const Problem *problem, GroupPlan *plan, Strategy strategy) {
    const Members members = group_members(problem, &plan->group);
    // The shortcuts try values in overlays, where nothing that is made from a value follows it.
    const bool suits_overlays = !members_have_heirs(&members);
    if (suits_overlays && solve_by_force(&members, plan)) {
        return;
    }
    if (solver_now() >= solver->deadline) {
        plan->attempt = (Attempt){.answer = ANSWER_UNKNOWN, .technique = TECHNIQUE_WHOLE};
        return;
    }
    const bool may_cut_short =
        strategy == STRATEGY_MINIMAL && suits_overlays && !members_share_an_anchor(&members);
    if (may_cut_short && solve_at_landmark(&members, plan)) {
        return;
    }
    const BudgetBound bound = may_cut_short ? budget_bound(&members) : (BudgetBound){0};
    if (solve_as_budget(solver, problem, plan, &bound)) {
        return;
    }
    Session session;
    if (session_open(&session, solver, problem, &plan->group)) {
        solve_in_session(&session, plan, strategy, bound.least_edits);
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
        if (group->group.cells.count) {
            solve_one(solver, &plan->problem, group, options->strategy);
        }
        if (options->fail_fast && group->attempt.answer == ANSWER_NO) {
            plan->stopped_at = group->violations.items[0];
        }
    }
    return !error->failed;
}

bool plan_solve(Plan *plan, const AdjustOptions *options) {
    Solver solver = {0};
    const bool is_done = plan_solve_with(plan, options, &solver);
    solver_close(&solver);
    return is_done;
}
