#include "adjust/session.h"

void solver_close(Solver *solver) {
    if (solver->solver) {
        watchdog_stop(&solver->watchdog);
        solver->terms.api.solver_dec_ref(solver->terms.context, solver->solver);
        solver->solver = NULL;
    }
    terms_close(&solver->terms);
}

static void assert_term(const Session *session, Z3_ast term) {
    if (term != session->terms->yes) {
        session->terms->api.solver_assert(session->terms->context, session->solver->solver, term);
    }
}

static void declare_variable(Session *session, Variable *variable, const Use *use) {
    const Terms *terms = session->terms;
    const Sort sort = use->field.attribute->member.type.sort;
    *variable = (Variable){.cell = use->cell,
                           .field = use->field,
                           .sort = sort,
                           .old = field_value(use->field),
                           .changed = term_fresh(terms, terms->boolean)};
    variable->term = term_fresh(terms, sort == SORT_BOOLEAN                          ? terms->boolean
                                       : sort == SORT_INTEGER || sort == SORT_STRING ? terms->integer
                                                                                     : terms->real);
    if (sort == SORT_STRING) {
        VEC_PUSH(&session->arena, &variable->choices, field_text(use->field));
    }
    variable->scale =
        sort_is_number(sort)
            ? scale_of(&session->arena, field_text(use->field).data ? field_text(use->field) : STR("1"), sort)
            : NULL;
    VEC_EACH (field, &use->cell->fields) {
        const Attribute *attribute = field->attribute;
        for (size_t i = 0; sort == SORT_STRING && i < attribute->values.count; i++) {
            if (!str_list_contains(&variable->choices, attribute->values.items[i]) &&
                cell_allows(use->cell, sort, value_parse(attribute->values.items[i], sort))) {
                VEC_PUSH(&session->arena, &variable->choices, attribute->values.items[i]);
            }
        }
        // A floor of 10m shows that the value may be written that finely.
        if (attribute->member.type.sort == sort && sort > SORT_REAL && attribute->min.length > 1) {
            variable->scale = scale_merge(&session->arena, variable->scale,
                                          scale_of(&session->arena, attribute->min, sort));
        }
    }
}

static Z3_ast constant_term(const Session *session, Value value, Sort sort) {
    const Terms *terms = session->terms;
    return value.kind == VALUE_BOOLEAN
               ? term_boolean(terms, value.boolean)
               : term_number(terms, value.number, sort == SORT_INTEGER ? terms->integer : terms->real);
}

static Z3_ast within_attribute(const Session *session, const Variable *variable, const Attribute *attribute) {
    const Terms *terms = session->terms;
    const Sort sort = variable->sort;
    Z3_ast within = term_boolean(terms, !attribute->values.count);
    VEC_EACH (allowed, &attribute->values) {
        within = term_or(
            terms, within,
            term_equal(terms, variable->term, constant_term(session, value_parse(*allowed, sort), sort)));
    }
    if (attribute->min.data) {
        within = term_and(terms, within,
                          term_at_most(terms, constant_term(session, value_parse(attribute->min, sort), sort),
                                       variable->term));
    }
    if (attribute->max.data) {
        within = term_and(terms, within,
                          term_at_most(terms, variable->term,
                                       constant_term(session, value_parse(attribute->max, sort), sort)));
    }
    return within;
}

static Z3_ast on_grid(const Session *session, const Variable *variable, Number step) {
    const Terms *terms = session->terms;
    Z3_ast on = term_equal(
        terms, variable->term,
        term_multiply(terms, term_number(terms, step, terms->real), term_fresh(terms, terms->integer)));
    VEC_EACH (landmark, &scale_root(variable->scale)->landmarks) {
        if (number_divide(*landmark, step).denominator != 1) {
            on = term_or(terms, on,
                         term_equal(terms, variable->term, term_number(terms, *landmark, terms->real)));
        }
    }
    return term_implies(terms, variable->changed, on);
}

/* Returns how far it is from its old value. Where the written steps leave no solution, it may be three places
 * finer. */
static Z3_ast constrain_number(Session *session, const Variable *variable) {
    enum { BINARY = 1024, DECIMAL = 1000 };
    const Terms *terms = session->terms;
    const Number step = variable->scale ? scale_root(variable->scale)->step : number_from(1);
    const bool has_old = variable->old.kind == VALUE_NUMBER;
    if (variable->scale) {
        const bool is_binary = variable->sort == SORT_QUANTITY && step.denominator == 1 &&
                               step.numerator % BINARY == 0 && step.numerator % DECIMAL != 0;
        const Number finer = number_divide(step, number_from(is_binary ? BINARY : DECIMAL));
        const bool is_finest =
            number_overflowed(finer) || (variable->sort > SORT_REAL && finer.denominator > DECIMAL);
        session->has_finer_steps |= !is_finest;
        assert_term(session, on_grid(session, variable, is_finest ? step : finer));
        assert_term(session, is_finest
                                 ? terms->yes
                                 : term_implies(terms, session->on_steps, on_grid(session, variable, step)));
    }
    if (variable->sort > SORT_REAL && !(has_old && variable->old.number.numerator < 0)) {
        assert_term(session, term_at_most(terms, term_integer(terms, 0), variable->term));
    }
    Z3_ast old = has_old ? constant_term(session, variable->old, variable->sort) : term_integer(terms, 0);
    Z3_ast gap = term_abs(terms, term_subtract(terms, variable->term, old));
    return variable->scale ? term_divide(terms, gap, term_number(terms, step, terms->real)) : gap;
}

static void constrain_variable(Session *session, const Variable *variable) {
    const Terms *terms = session->terms;
    Z3_ast zero = term_integer(terms, 0);
    Z3_ast bound = term_fresh(terms, terms->boolean);
    VEC_PUSH(&session->arena, &session->bounds, bound);
    if (variable->sort == SORT_STRING) {
        assert_term(session, term_at_most(terms, zero, variable->term));
        assert_term(session,
                    term_less(terms, variable->term, term_integer(terms, (int64_t)variable->choices.count)));
    }
    if (variable->sort == SORT_STRING || variable->old.kind != VALUE_UNDEFINED) {
        Z3_ast old =
            variable->sort == SORT_STRING ? zero : constant_term(session, variable->old, variable->sort);
        assert_term(session, term_equal(terms, variable->changed,
                                        term_not(terms, term_equal(terms, variable->term, old))));
    }
    VEC_EACH (field, &variable->cell->fields) {
        if (variable->sort != SORT_STRING && field->attribute->member.type.sort == variable->sort) {
            assert_term(session, term_implies(terms, term_and(terms, bound, variable->changed),
                                              within_attribute(session, variable, field->attribute)));
        }
    }
    Z3_ast one = term_if(terms, variable->changed, term_integer(terms, 1), zero);
    Z3_ast distance = sort_is_number(variable->sort) ? constrain_number(session, variable) : one;
    session->distance = term_add(
        terms, session->distance,
        variable->old.kind == VALUE_UNDEFINED && distance != one ? term_add(terms, distance, one) : distance);
}

/* Comparisons widen the choices of strings, so the encoding is repeated until they stand still. */
static void encode_constraints(Session *session, Encoder *encoder) {
    const Indexes *constraints = &session->group->constraints;
    Z3_ast *formulas = ARENA_ARRAY(&session->arena, Z3_ast, constraints->count + 1);
    do {
        encoder->choices_grew = false;
        for (size_t i = 0; i < constraints->count; i++) {
            formulas[i] =
                encode_instance(encoder, session->problem->constraints.items[constraints->items[i]]);
            session->is_too_large |= !formulas[i];
        }
    } while (encoder->choices_grew && !session->is_too_large);
    for (size_t i = 0; i < constraints->count && !session->is_too_large; i++) {
        VEC_PUSH(&session->arena, &session->switches, term_fresh(session->terms, session->terms->boolean));
        *MAP_ENSURE(&session->arena, &session->constraint_positions, KEY_OF(constraints->items[i]), size_t) =
            i;
        assert_term(session, term_implies(session->terms, session->switches.items[i], formulas[i]));
    }
}

bool solver_start(Solver *solver, Error *error) {
    if (!solver->solver && terms_open(&solver->terms, error)) {
        solver->solver = solver->terms.api.mk_simple_solver(solver->terms.context);
        solver->terms.api.solver_inc_ref(solver->terms.context, solver->solver);
        return watchdog_start(&solver->watchdog, &solver->terms, solver->solver, error);
    }
    return solver->solver != NULL;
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
    session->on_steps = term_fresh(terms, terms->boolean);
    session->distance = term_integer(terms, 0);
    session->variables = ARENA_ARRAY(&session->arena, Variable, group->cells.count + 1);
    session->values = ARENA_ARRAY(&session->arena, Value, group->cells.count + 1);
    Encoder encoder = {.terms = terms,
                       .arena = &session->arena,
                       .validation = problem->validation,
                       .evaluator = {.scratch = &session->arena, .matcher = model->matcher}};
    for (size_t i = 0; i < group->cells.count; i++) {
        const Use *use = &problem->cells.items[group->cells.items[i]];
        declare_variable(session, &session->variables[i], use);
        map_put(&session->arena, &encoder.variables, KEY_OF(use->cell), &session->variables[i]);
        *MAP_ENSURE(&session->arena, &session->cell_positions, KEY_OF(group->cells.items[i]), size_t) = i;
    }
    encode_constraints(session, &encoder);
    for (size_t i = 0; i < group->cells.count; i++) {
        constrain_variable(session, &session->variables[i]);
    }
    return true;
}

void session_close(Session *session) {
    if (session->is_open) {
        session->terms->api.solver_pop(session->terms->context, session->solver->solver, 1);
    }
    arena_free(&session->arena);
}

TermList session_assume(Session *session, const Indexes *constraints, const Indexes *cells) {
    TermList assumptions = {0};
    bool *is_free = ARENA_ARRAY(&session->arena, bool, session->group->cells.count + 1);
    VEC_EACH (cell, cells) {
        is_free[*(const size_t *)map_get(&session->cell_positions, KEY_OF(*cell))] = true;
    }
    for (size_t i = 0; !session->is_too_large && i < constraints->count; i++) {
        const size_t *position = map_get(&session->constraint_positions, KEY_OF(constraints->items[i]));
        VEC_PUSH(&session->arena, &assumptions, session->switches.items[*position]);
    }
    for (size_t i = 0; i < session->group->cells.count; i++) {
        VEC_PUSH(&session->arena, &assumptions,
                 is_free[i] ? session->bounds.items[i]
                            : term_not(session->terms, session->variables[i].changed));
    }
    if (session->has_finer_steps && !session->may_go_finer) {
        VEC_PUSH(&session->arena, &assumptions, session->on_steps);
    }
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

static void keep_solution(Session *session) {
    const Terms *terms = session->terms;
    Z3_model model = terms->api.solver_get_model(terms->context, session->solver->solver);
    terms->api.model_inc_ref(terms->context, model);
    session->edit_count = 0;
    for (size_t i = 0; i < session->group->cells.count; i++) {
        const Variable *variable = &session->variables[i];
        Value *value = &session->values[i];
        *value = (Value){0};
        if (value_in(terms, model, variable->changed) != terms->yes) {
            continue;
        }
        Z3_ast term = value_in(terms, model, variable->term);
        *value = variable->sort == SORT_BOOLEAN ? value_boolean(term == terms->yes)
                 : variable->sort == SORT_STRING
                     ? value_parse(variable->choices.items[number_of(terms, term).numerator], SORT_STRING)
                     : (Value){.kind = VALUE_NUMBER, .number = number_of(terms, term)};
        session->edit_count++;
    }
    session->reached_distance = value_in(terms, model, session->distance);
    const Number distance = number_of(terms, session->reached_distance);
    session->rough_distance = distance.denominator ? (double)distance.numerator / (double)distance.denominator
                                                   : (double)INT64_MAX / 2;
    terms->api.model_dec_ref(terms->context, model);
}

static void set_limits(const Session *session) {
    const Z3Api *api = &session->terms->api;
    Z3_context context = session->terms->context;
    watchdog_set(&session->solver->watchdog, session->deadline);
    if (session->solver->effort == session->effort) {
        return;
    }
    session->solver->effort = session->effort;
    Z3_params params = api->mk_params(context);
    api->params_inc_ref(context, params);
    api->params_set_uint(context, params, api->mk_string_symbol(context, "rlimit"), session->effort);
    api->solver_set_params(context, session->solver->solver, params);
    api->params_dec_ref(context, params);
}

Answer session_check(Session *session, const TermList *assumptions, Z3_ast extra) {
    const Terms *terms = session->terms;
    if (solver_now() >= session->deadline || session->is_too_large) {
        return ANSWER_UNKNOWN;
    }
    TermList all = {.items = ARENA_ARRAY(&session->arena, Z3_ast, assumptions->count + 1),
                    .capacity = assumptions->count + 1};
    VEC_EACH (assumption, assumptions) {
        VEC_PUSH(&session->arena, &all, *assumption);
    }
    if (extra) {
        VEC_PUSH(&session->arena, &all, term_fresh(terms, terms->boolean));
        assert_term(session, term_implies(terms, all.items[all.count - 1], extra));
    }
    set_limits(session);
    const Z3_lbool outcome = terms->api.solver_check_assumptions(terms->context, session->solver->solver,
                                                                 (unsigned)all.count, all.items);
    if (outcome == Z3_L_TRUE) {
        keep_solution(session);
    }
    return outcome == Z3_L_TRUE ? ANSWER_YES : outcome == Z3_L_FALSE ? ANSWER_NO : ANSWER_UNKNOWN;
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

/* A boolean keeps its spelling: yes gives way to no, and True to False. */
static Str spell_boolean(bool value, Str like) {
    static const char *const PAIRS[][2] = {{"false", "true"}, {"False", "True"}, {"FALSE", "TRUE"},
                                           {"no", "yes"},     {"No", "Yes"},     {"NO", "YES"},
                                           {"off", "on"},     {"Off", "On"},     {"OFF", "ON"}};
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
        if (str_is(like, PAIRS[i][!value])) {
            return str_from(PAIRS[i][value]);
        }
    }
    return str_from(PAIRS[0][value]);
}

bool session_repairs(Session *session, Repairs *repairs) {
    Arena *arena = session->problem->validation->arena;
    for (size_t i = 0; i < session->group->cells.count; i++) {
        const Variable *variable = &session->variables[i];
        const Value value = session->values[i];
        const Str old = field_text(variable->field);
        const Str text = value.kind == VALUE_BOOLEAN  ? spell_boolean(value.boolean, old)
                         : value.kind == VALUE_STRING ? str_copy(arena, value.text)
                         : value.kind == VALUE_NUMBER && !number_overflowed(value.number)
                             ? number_format(arena, value.number, sort_number_kind(variable->sort), old)
                             : STR_NONE;
        if (text.data) {
            VEC_PUSH(arena, repairs,
                     (Repair){.cell = variable->cell, .field = variable->field, .text = text});
        } else if (value.kind != VALUE_UNDEFINED) {
            return false;
        }
    }
    return true;
}
