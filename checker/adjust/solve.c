/* Algorithm 4's loop over the groups. */
#include "adjust/session.h"

static void refine(Session *session, GroupPlan *plan, Strategy strategy) {
    if (strategy == STRATEGY_MINIMAL) {
        plan->is_minimal = minimize_edits(session);
        minimize_distance(session, &plan->group.cells, session->edit_count);
    } else {
        minimize_distance(session, &plan->attempt.cells, SIZE_MAX);
        plan->is_minimal = session->edit_count == 1;
    }
    if (!session_repairs(session, &plan->repairs)) {
        plan->repairs.count = 0;
        plan->attempt.answer = ANSWER_NO;
        plan->refusal = STR("the only values that fit are too large or too fine to write");
    }
    // When the best edits lie off the paper's paths, it was the search over the whole group that found them.
    VEC_EACH (repair, &plan->repairs) {
        if (!indexes_contain(&plan->attempt.cells, index_in(&session->problem->cell_indexes, repair->slot))) {
            plan->attempt.technique = TECHNIQUE_WHOLE;
            plan->attempt.cells = plan->group.cells;
        }
    }
}

static void solve_with_z3(Solver *solver, const Problem *problem, GroupPlan *plan, Strategy strategy) {
    if (solver_now() >= solver->deadline) {
        plan->attempt = (Attempt){.answer = ANSWER_UNKNOWN, .technique = TECHNIQUE_WHOLE};
        return;
    }
    Session session;
    if (session_open(&session, solver, problem, &plan->group)) {
        const Solving solving = {problem->validation->arena, &problem->graph, session_solve, &session};
        plan->attempt = solve_group(&solving, &plan->group);
        plan->refusal = session.is_too_large
                            ? STR("the rules are past the limit of what is given to the solver")
                            : STR_NONE;
        if (plan->attempt.answer == ANSWER_YES) {
            refine(&session, plan, strategy);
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

bool plan_solve(Plan *plan, const AdjustOptions *options) {
    const Error *error = plan->problem.validation->model->error;
    Solver solver = {.deadline = solver_now() + options->timeout};
    plan->stopped_at = options->fail_fast ? first_without_group(plan) : NULL;
    for (size_t i = 0; i < plan->groups.count && !plan->stopped_at && !error->failed; i++) {
        GroupPlan *group = &plan->groups.items[i];
        if (group->group.cells.count && !solve_by_force(&plan->problem, group)) {
            solve_with_z3(&solver, &plan->problem, group, options->strategy);
        }
        plan->stopped_at =
            options->fail_fast && group->attempt.answer == ANSWER_NO ? group->violations.items[0] : NULL;
    }
    solver_close(&solver);
    return !error->failed;
}
