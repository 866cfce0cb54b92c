/* Z3's C API, opened on first use, and constructors that fold constants so that formulas stay small. */
#ifndef KNOCKON_ADJUST_TERMS_H
#define KNOCKON_ADJUST_TERMS_H

#include <z3.h>

#include "support/error.h"
#include "support/number.h"

// clang-format off
#define Z3_FUNCTIONS(EACH) \
    EACH(mk_config) EACH(del_config) EACH(mk_context) EACH(del_context) EACH(set_error_handler) EACH(get_error_code) \
    EACH(mk_simple_solver) EACH(solver_inc_ref) EACH(solver_dec_ref) EACH(solver_push) EACH(solver_pop) \
    EACH(solver_assert) EACH(solver_check_assumptions) EACH(solver_get_model) EACH(solver_get_unsat_core) \
    EACH(solver_set_params) EACH(mk_params) EACH(params_inc_ref) EACH(params_dec_ref) EACH(params_set_uint) \
    EACH(mk_string_symbol) EACH(model_inc_ref) EACH(model_dec_ref) EACH(model_eval) EACH(ast_vector_inc_ref) \
    EACH(ast_vector_dec_ref) EACH(ast_vector_size) EACH(ast_vector_get) EACH(get_numeral_rational_int64) \
    EACH(mk_bool_sort) EACH(mk_int_sort) EACH(mk_real_sort) EACH(get_sort) EACH(mk_fresh_const) EACH(mk_numeral) \
    EACH(mk_true) EACH(mk_false) EACH(mk_not) EACH(mk_and) EACH(mk_or) EACH(mk_ite) EACH(mk_eq) EACH(mk_le) \
    EACH(mk_lt) EACH(mk_add) EACH(mk_sub) EACH(mk_mul) EACH(mk_div) EACH(mk_int2real) EACH(mk_atmost) \
    EACH(solver_interrupt) EACH(simplify) EACH(is_numeral_ast) EACH(substitute)
// clang-format on

typedef struct Z3Api {
#define Z3_POINTER(name) __typeof__(Z3_##name) *(name);
    Z3_FUNCTIONS(Z3_POINTER)
#undef Z3_POINTER
} Z3Api;

/* The zero value is closed. Terms live until it is closed again. */
typedef struct Terms {
    Z3Api api;
    Z3_context context;
    Z3_ast yes, no;
    Z3_sort boolean, integer, real;
} Terms;

typedef VEC(Z3_ast) TermList;

bool terms_open(Terms *terms, Error *error);
void terms_close(Terms *terms);

Z3_ast term_fresh(const Terms *terms, Z3_sort sort);
Z3_ast term_boolean(const Terms *terms, bool value);
Z3_ast term_number(const Terms *terms, Number value, Z3_sort sort);
Z3_ast term_integer(const Terms *terms, int64_t value);

/* Whether it is a number that depends on no variable, and which. */
bool term_is_constant(const Terms *terms, Z3_ast term, Number *value);

Z3_ast term_not(const Terms *terms, Z3_ast term);
Z3_ast term_and(const Terms *terms, Z3_ast left, Z3_ast right);
Z3_ast term_or(const Terms *terms, Z3_ast left, Z3_ast right);
Z3_ast term_implies(const Terms *terms, Z3_ast left, Z3_ast right);

/* These take an integer for a real where the two meet. */
Z3_ast term_if(const Terms *terms, Z3_ast condition, Z3_ast left, Z3_ast right);
Z3_ast term_equal(const Terms *terms, Z3_ast left, Z3_ast right);
Z3_ast term_at_most(const Terms *terms, Z3_ast left, Z3_ast right);
Z3_ast term_less(const Terms *terms, Z3_ast left, Z3_ast right);
Z3_ast term_add(const Terms *terms, Z3_ast left, Z3_ast right);
Z3_ast term_subtract(const Terms *terms, Z3_ast left, Z3_ast right);
Z3_ast term_multiply(const Terms *terms, Z3_ast left, Z3_ast right);
Z3_ast term_divide(const Terms *terms, Z3_ast left, Z3_ast right);
/* Rounds towards zero, as OCL's div does. */
Z3_ast term_quotient(const Terms *terms, Z3_ast left, Z3_ast right);
/* 1 where the condition holds, otherwise 0. */
Z3_ast term_count(const Terms *terms, Z3_ast condition);
Z3_ast term_substitute(const Terms *terms, Z3_ast term, Z3_ast from, Z3_ast to);
Z3_ast term_abs(const Terms *terms, Z3_ast term);

#endif
