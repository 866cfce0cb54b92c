#include "adjust/terms.h"

#include <stdio.h>

#include "support/library.h"

#define Z3_SYMBOL(name) {"Z3_" #name, offsetof(Z3Api, name)},
static const LibrarySymbol SYMBOLS[] = {Z3_FUNCTIONS(Z3_SYMBOL)};

bool terms_open(Terms *terms, Error *error) {
    const Z3Api *api = &terms->api;
    if (!library_load(LIBRARY_Z3, SYMBOLS, COUNT_OF(SYMBOLS), &terms->api, error)) {
        return false;
    }
    Z3_config config = api->mk_config();
    terms->context = api->mk_context(config);
    api->del_config(config);
    if (!terms->context) {
        return FAIL(error, "Z3 could not start");
    }
    // Without a handler, a failure inside Z3 sets an error code instead of ending the process.
    api->set_error_handler(terms->context, NULL);
    terms->yes = api->mk_true(terms->context);
    terms->no = api->mk_false(terms->context);
    terms->boolean = api->mk_bool_sort(terms->context);
    terms->integer = api->mk_int_sort(terms->context);
    terms->real = api->mk_real_sort(terms->context);
    return true;
}

void terms_close(Terms *terms) {
    if (terms->context) {
        terms->api.del_context(terms->context);
        terms->context = NULL;
    }
}

Z3_ast term_fresh(const Terms *terms, Z3_sort sort) {
    return terms->api.mk_fresh_const(terms->context, "v", sort);
}

Z3_ast term_boolean(const Terms *terms, bool value) {
    return value ? terms->yes : terms->no;
}

Z3_ast term_number(const Terms *terms, Number value, Z3_sort sort) {
    char text[48];
    if (value.denominator == 1) {
        (void)snprintf(text, sizeof text, "%lld", (long long)value.numerator);
    } else {
        (void)snprintf(text, sizeof text, "%lld/%lld", (long long)value.numerator,
                       (long long)value.denominator);
    }
    return terms->api.mk_numeral(terms->context, text, value.denominator == 1 ? sort : terms->real);
}

Z3_ast term_integer(const Terms *terms, int64_t value) {
    return term_number(terms, number_from(value), terms->integer);
}

bool term_is_constant(const Terms *terms, Z3_ast term, Number *value) {
    term = terms->api.simplify(terms->context, term);
    return term && terms->api.is_numeral_ast(terms->context, term) &&
           terms->api.get_numeral_rational_int64(terms->context, term, &value->numerator,
                                                 &value->denominator);
}

Z3_ast term_not(const Terms *terms, Z3_ast term) {
    if (term == terms->yes || term == terms->no) {
        return term_boolean(terms, term == terms->no);
    }
    return terms->api.mk_not(terms->context, term);
}

Z3_ast term_and(const Terms *terms, Z3_ast left, Z3_ast right) {
    if (left == terms->no || right == terms->yes) {
        return left;
    }
    if (right == terms->no || left == terms->yes) {
        return right;
    }
    return terms->api.mk_and(terms->context, 2, (Z3_ast[]){left, right});
}

Z3_ast term_or(const Terms *terms, Z3_ast left, Z3_ast right) {
    if (left == terms->yes || right == terms->no) {
        return left;
    }
    if (right == terms->yes || left == terms->no) {
        return right;
    }
    return terms->api.mk_or(terms->context, 2, (Z3_ast[]){left, right});
}

Z3_ast term_implies(const Terms *terms, Z3_ast left, Z3_ast right) {
    return term_or(terms, term_not(terms, left), right);
}

static Z3_ast as_real(const Terms *terms, Z3_ast term) {
    return terms->api.get_sort(terms->context, term) == terms->integer
               ? terms->api.mk_int2real(terms->context, term)
               : term;
}

static void widen(const Terms *terms, Z3_ast *pair) {
    if (terms->api.get_sort(terms->context, pair[0]) != terms->api.get_sort(terms->context, pair[1])) {
        pair[0] = as_real(terms, pair[0]);
        pair[1] = as_real(terms, pair[1]);
    }
}

Z3_ast term_if(const Terms *terms, Z3_ast condition, Z3_ast left, Z3_ast right) {
    if (condition == terms->yes || condition == terms->no || left == right) {
        return condition == terms->no ? right : left;
    }
    Z3_ast pair[] = {left, right};
    widen(terms, pair);
    return terms->api.mk_ite(terms->context, condition, pair[0], pair[1]);
}

static Z3_ast binary(const Terms *terms, Z3_ast (*make)(Z3_context, Z3_ast, Z3_ast), Z3_ast left,
                     Z3_ast right) {
    Z3_ast pair[] = {left, right};
    widen(terms, pair);
    return make(terms->context, pair[0], pair[1]);
}

static Z3_ast of_two(const Terms *terms, Z3_ast (*make)(Z3_context, unsigned, const Z3_ast[]), Z3_ast left,
                     Z3_ast right) {
    Z3_ast pair[] = {left, right};
    widen(terms, pair);
    return make(terms->context, 2, pair);
}

Z3_ast term_equal(const Terms *terms, Z3_ast left, Z3_ast right) {
    return left == right ? terms->yes : binary(terms, terms->api.mk_eq, left, right);
}

Z3_ast term_at_most(const Terms *terms, Z3_ast left, Z3_ast right) {
    return binary(terms, terms->api.mk_le, left, right);
}

Z3_ast term_less(const Terms *terms, Z3_ast left, Z3_ast right) {
    return binary(terms, terms->api.mk_lt, left, right);
}

Z3_ast term_add(const Terms *terms, Z3_ast left, Z3_ast right) {
    return of_two(terms, terms->api.mk_add, left, right);
}

Z3_ast term_subtract(const Terms *terms, Z3_ast left, Z3_ast right) {
    return of_two(terms, terms->api.mk_sub, left, right);
}

Z3_ast term_multiply(const Terms *terms, Z3_ast left, Z3_ast right) {
    return of_two(terms, terms->api.mk_mul, left, right);
}

Z3_ast term_divide(const Terms *terms, Z3_ast left, Z3_ast right) {
    return terms->api.mk_div(terms->context, as_real(terms, left), as_real(terms, right));
}

Z3_ast term_count(const Terms *terms, Z3_ast condition) {
    return term_if(terms, condition, term_integer(terms, 1), term_integer(terms, 0));
}

Z3_ast term_substitute(const Terms *terms, Z3_ast term, Z3_ast from, Z3_ast to) {
    return terms->api.substitute(terms->context, term, 1, &from, &to);
}

Z3_ast term_abs(const Terms *terms, Z3_ast term) {
    Z3_ast zero = term_integer(terms, 0);
    return term_if(terms, term_less(terms, term, zero), term_subtract(terms, zero, term), term);
}

/* Z3's own division leaves a remainder that is never negative. */
Z3_ast term_quotient(const Terms *terms, Z3_ast left, Z3_ast right) {
    Z3_ast zero = term_integer(terms, 0);
    Z3_ast of_negated = terms->api.mk_div(terms->context, term_subtract(terms, zero, left), right);
    return term_if(terms, term_less(terms, left, zero), term_subtract(terms, zero, of_negated),
                   terms->api.mk_div(terms->context, left, right));
}
