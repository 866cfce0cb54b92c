#include "adjust/solver.h"

bool solver_start(Solver *solver, Error *error) {
    if (!solver->solver && terms_open(&solver->terms, error)) {
        solver->solver = solver->terms.api.mk_simple_solver(solver->terms.context);
        solver->terms.api.solver_inc_ref(solver->terms.context, solver->solver);
        return watchdog_start(&solver->watchdog, &solver->terms, solver->solver, error);
    }
    return solver->solver != NULL;
}

void solver_close(Solver *solver) {
    if (solver->solver) {
        watchdog_stop(&solver->watchdog);
        solver->terms.api.solver_dec_ref(solver->terms.context, solver->solver);
        solver->solver = NULL;
    }
    terms_close(&solver->terms);
}

void solver_assert(const Solver *solver, Z3_ast term) {
    if (term != solver->terms.yes) {
        solver->terms.api.solver_assert(solver->terms.context, solver->solver, term);
    }
}

Z3_ast solver_switch(const Solver *solver, Z3_ast term) {
    Z3_ast is_on = term_fresh(&solver->terms, solver->terms.boolean);
    solver_assert(solver, term_implies(&solver->terms, is_on, term));
    return is_on;
}

static void set_effort(Solver *solver, unsigned effort) {
    const Z3Api *api = &solver->terms.api;
    Z3_context context = solver->terms.context;
    Z3_params params = api->mk_params(context);
    api->params_inc_ref(context, params);
    api->params_set_uint(context, params, api->mk_string_symbol(context, "rlimit"), effort);
    api->solver_set_params(context, solver->solver, params);
    api->params_dec_ref(context, params);
    solver->effort = effort;
}

Z3_lbool solver_ask(Solver *solver, const TermList *assumptions, double deadline, unsigned effort) {
    if (solver_now() >= deadline || (solver->most_questions && solver->questions == solver->most_questions)) {
        return Z3_L_UNDEF;
    }
    solver->questions++;
    watchdog_set(&solver->watchdog, deadline);
    if (solver->effort != effort) {
        set_effort(solver, effort);
    }
    return solver->terms.api.solver_check_assumptions(solver->terms.context, solver->solver,
                                                      (unsigned)assumptions->count, assumptions->items);
}
