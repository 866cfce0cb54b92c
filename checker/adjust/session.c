#include "adjust/session.h"

#include "adjust/bounds.h"
#include "adjust/formula.h"
#include "adjust/sharing.h"
#include "adjust/spelling.h"

static size_t position_in(const Map *positions, size_t index) {
    return *(const size_t *)map_get(positions, KEY_OF(index));
}

static void add_formula(Session *session, TermList *formulas, Z3_ast formula) {
    session->is_too_large |= !formula;
    VEC_PUSH(&session->arena, formulas, formula ? formula : session->terms->no);
}

/* For each variable, that all of the instances that read it hold. */
static TermList readers_of_variables(Session *session, const TermList *formulas) {
    TermList readers = {0};
    VEC_EACH (cell, &session->group->cells) {
        Z3_ast all = session->terms->yes;
        VEC_EACH (edge, &session->problem->graph.cells.items[*cell].edges) {
            const size_t *position = map_get(&session->constraint_positions, KEY_OF(edge->other));
            if (position && *position < formulas->count) {
                all = term_and(session->terms, all, formulas->items[*position]);
            }
        }
        VEC_PUSH(&session->arena, &readers, all);
    }
    return readers;
}

static void assert_formulas(Session *session, const TermList *formulas, const TermList *bounds) {
    VEC_EACH (formula, formulas) {
        VEC_PUSH(&session->arena, &session->switches, solver_switch(session->solver, *formula));
    }
    for (size_t i = 0; i < bounds->count; i++) {
        // The paper's algorithms relax an instance on their way, and its bounds with it.
        const size_t owner =
            index_in(&session->problem->constraint_indexes, session->bounds.items[i].instance);
        Z3_ast applies = session->switches.items[position_in(&session->constraint_positions, owner)];
        VEC_PUSH(&session->arena, &session->bound_switches,
                 solver_switch(session->solver, term_implies(session->terms, applies, bounds->items[i])));
    }
}

static SharedValues shared_values_of(Session *session) {
    Fields fields = {0};
    for (size_t i = 0; i < session->group->cells.count; i++) {
        VEC_PUSH(&session->arena, &fields, session->variables[i].field);
    }
    return find_shared_values(&session->arena, session->problem->validation->model, &fields);
}

/* Comparisons widen the choices of strings, so the encoding is repeated until they stand still. */
static void encode_group(Session *session, Encoder *encoder) {
    const SharedValues shared = shared_values_of(session);
    TermList formulas = {0};
    TermList bounds = {0};
    Sharing sharing;
    do {
        encoder->choices_grew = false;
        formulas.count = bounds.count = 0;
        VEC_EACH (constraint, &session->group->constraints) {
            add_formula(session, &formulas,
                        instance_formula(encoder, session->problem->constraints.items[*constraint]));
        }
        VEC_EACH (bound, &session->bounds) {
            add_formula(session, &bounds, bound_formula(encoder, bound));
        }
        const TermList readers = shared.count ? readers_of_variables(session, &formulas) : (TermList){0};
        sharing = encode_sharing(encoder, &shared, session->variables, session->group->cells.count, &readers);
    } while (encoder->choices_grew && !session->is_too_large);
    assert_formulas(session, &formulas, &bounds);
    solver_assert(session->solver, sharing.axioms);
    session->edits = sharing.edits;
    session->obeys_anchors = shared.count ? solver_switch(session->solver, sharing.is_writable) : NULL;
    session->has_all_strings = !encoder->choices_were_cut;
}

static void declare_variables(Session *session, Encoder *encoder) {
    const Indexes *cells = &session->group->cells;
    session->variables = ARENA_ARRAY(&session->arena, Variable, cells->count + 1);
    session->values = ARENA_ARRAY(&session->arena, Value, cells->count + 1);
    for (size_t i = 0; i < cells->count; i++) {
        const Use *use = &session->problem->cells.items[cells->items[i]];
        session->variables[i] = variable_new(&session->arena, session->terms, use);
        map_put(&session->arena, &encoder->variables, KEY_OF(use->cell), &session->variables[i]);
        *MAP_ENSURE(&session->arena, &session->cell_positions, KEY_OF(cells->items[i]), size_t) = i;
    }
}

static void constrain_variables(Session *session) {
    const Terms *terms = session->terms;
    session->distance = term_integer(terms, 0);
    for (size_t i = 0; i < session->group->cells.count; i++) {
        const Variable *variable = &session->variables[i];
        solver_assert(session->solver, variable_axioms(terms, variable));
        VEC_PUSH(&session->arena, &session->domains,
                 solver_switch(session->solver, variable_in_domain(terms, variable)));
        session->distance = term_add(terms, session->distance, variable_distance(terms, variable));
    }
}

bool session_open(Session *session, Solver *solver, const Problem *problem, const Group *group) {
    Model *model = problem->validation->model;
    const Terms *terms = &solver->terms;
    *session = (Session){
        .solver = solver, .terms = terms, .problem = problem, .group = group, .deadline = solver->deadline};
    if (!solver_start(solver, model->error)) {
        return false;
    }
    terms->api.solver_push(terms->context, solver->solver);
    session->is_open = true;
    for (size_t i = 0; i < group->constraints.count; i++) {
        *MAP_ENSURE(&session->arena, &session->constraint_positions, KEY_OF(group->constraints.items[i]),
                    size_t) = i;
    }
    const Members members = group_members(problem, group);
    session->bounds = group_bounds(&members);
    Encoder encoder = {.terms = terms,
                       .arena = &session->arena,
                       .validation = problem->validation,
                       .evaluator = {.scratch = &session->arena, .matcher = model->matcher}};
    declare_variables(session, &encoder);
    encode_group(session, &encoder);
    constrain_variables(session);
    return true;
}

void session_close(Session *session) {
    if (session->is_open) {
        session->terms->api.solver_pop(session->terms->context, session->solver->solver, 1);
    }
    arena_free(&session->arena);
}

bool session_has_grain(const Session *session) {
    for (size_t i = 0; i < session->group->cells.count; i++) {
        if (session->variables[i].scale) {
            return true;
        }
    }
    return false;
}

static Z3_ast grain_switch(Session *session) {
    Z3_ast *is_on = &session->on_grain[session->grain];
    if (!*is_on) {
        *is_on = term_fresh(session->terms, session->terms->boolean);
        for (size_t i = 0; i < session->group->cells.count; i++) {
            Z3_ast on_grain = variable_on_grain(session->terms, &session->variables[i], session->grain);
            solver_assert(session->solver, term_implies(session->terms, *is_on, on_grain));
        }
    }
    return *is_on;
}

TermList session_assume(Session *session, const Indexes *constraints, const Indexes *cells) {
    TermList assumptions = {0};
    bool *is_free = ARENA_ARRAY(&session->arena, bool, session->group->cells.count + 1);
    VEC_EACH (cell, cells) {
        is_free[position_in(&session->cell_positions, *cell)] = true;
    }
    VEC_EACH (constraint, constraints) {
        VEC_PUSH(&session->arena, &assumptions,
                 session->switches.items[position_in(&session->constraint_positions, *constraint)]);
    }
    for (size_t i = 0; i < session->group->cells.count; i++) {
        VEC_PUSH(&session->arena, &assumptions,
                 is_free[i] ? session->domains.items[i]
                            : term_not(session->terms, session->variables[i].changed));
    }
    VEC_EACH (bound, &session->bound_switches) {
        VEC_PUSH(&session->arena, &assumptions, *bound);
    }
    if (session->obeys_anchors) {
        VEC_PUSH(&session->arena, &assumptions, session->obeys_anchors);
    }
    VEC_PUSH(&session->arena, &assumptions, grain_switch(session));
    return assumptions;
}

static Z3_ast value_in(const Terms *terms, Z3_model model, Z3_ast term) {
    Z3_ast value = term;
    terms->api.model_eval(terms->context, model, term, true, &value);
    return value;
}

static Number number_of(const Terms *terms, Z3_ast numeral) {
    Number number = {0};
    return terms->api.get_numeral_rational_int64(terms->context, numeral, &number.numerator,
                                                 &number.denominator)
               ? number
               : (Number){0};
}

static Value chosen_value(const Terms *terms, Z3_model model, const Variable *variable) {
    if (value_in(terms, model, variable->changed) != terms->yes) {
        return (Value){0};
    }
    Z3_ast term = value_in(terms, model, variable->term);
    if (variable->sort == SORT_BOOLEAN) {
        return value_boolean(term == terms->yes);
    }
    const Number number = number_of(terms, term);
    return variable->sort == SORT_STRING ? value_parse(variable->choices.items[number.numerator], SORT_STRING)
                                         : (Value){.kind = VALUE_NUMBER, .number = number};
}

static void keep_solution(Session *session) {
    const Terms *terms = session->terms;
    Z3_model model = terms->api.solver_get_model(terms->context, session->solver->solver);
    terms->api.model_inc_ref(terms->context, model);
    for (size_t i = 0; i < session->group->cells.count; i++) {
        session->values[i] = chosen_value(terms, model, &session->variables[i]);
    }
    session->edit_count = 0;
    VEC_EACH (edit, &session->edits) {
        session->edit_count += value_in(terms, model, *edit) == terms->yes;
    }
    session->reached_distance = value_in(terms, model, session->distance);
    const Number distance = number_of(terms, session->reached_distance);
    session->rough_distance = distance.denominator ? (double)distance.numerator / (double)distance.denominator
                                                   : (double)INT64_MAX / 2;
    terms->api.model_dec_ref(terms->context, model);
}

Answer session_ask(Session *session, const TermList *assumptions, Z3_ast extra) {
    if (session->is_too_large) {
        return ANSWER_UNKNOWN;
    }
    // It is full, so an addition moves it away from the caller's list.
    TermList all = {assumptions->items, assumptions->count, assumptions->count};
    if (extra) {
        VEC_PUSH(&session->arena, &all, solver_switch(session->solver, extra));
    }
    const Z3_lbool outcome = solver_ask(session->solver, &all, session->deadline, session->effort);
    if (outcome == Z3_L_UNDEF) {
        return ANSWER_UNKNOWN;
    }
    return outcome == Z3_L_TRUE ? ANSWER_YES : ANSWER_NO;
}

Answer session_check(Session *session, const TermList *assumptions, Z3_ast extra) {
    const Answer answer = session_ask(session, assumptions, extra);
    if (answer == ANSWER_YES) {
        keep_solution(session);
    }
    return answer;
}

Answer session_solve(void *session, const Indexes *constraints, const Indexes *cells) {
    const TermList assumptions = session_assume(session, constraints, cells);
    return session_check(session, &assumptions, NULL);
}

TermList session_core(Session *session) {
    const Terms *terms = session->terms;
    Z3_ast_vector vector = terms->api.solver_get_unsat_core(terms->context, session->solver->solver);
    terms->api.ast_vector_inc_ref(terms->context, vector);
    TermList core = {0};
    for (unsigned i = 0; i < terms->api.ast_vector_size(terms->context, vector); i++) {
        VEC_PUSH(&session->arena, &core, terms->api.ast_vector_get(terms->context, vector, i));
    }
    terms->api.ast_vector_dec_ref(terms->context, vector);
    return core;
}

bool session_repairs(Session *session, Repairs *repairs) {
    const Validation *validation = session->problem->validation;
    for (size_t i = 0; i < session->group->cells.count; i++) {
        const Variable *variable = &session->variables[i];
        const Str text = spell_value(validation->model, variable->field, session->values[i]);
        if (text.data) {
            VEC_PUSH(validation->arena, repairs,
                     (Repair){.cell = variable->cell, .field = variable->field, .text = text});
        } else if (session->values[i].kind != VALUE_UNDEFINED) {
            return false;
        }
    }
    return true;
}
