#include "adjust/formula.h"

#include "adjust/derived.h"
#include "adjust/encode.h"
#include "support/limits.h"
#include "validate/old_faults.h"

static Symbol wanted_by(Encoder *encoder, const Equation *equation) {
    const Sort sort = equation->follower.attribute->member.type.sort;
    if (!equation->leader.entity) {
        return symbol_constant(encoder, value_parse(equation->prefix, sort), sort, equation->prefix);
    }
    const Symbol wanted = field_is_computed(equation->leader) ? symbol_of_field(encoder, equation->leader)
                                                              : encode_field(encoder, equation->leader);
    VEC_EACH (choice, &wanted.choices) {
        const Str text = equation_spelling(encoder->arena, equation, choice->value.text);
        if (!str_equal(text, choice->value.text)) {
            choice->value = value_parse(text, SORT_STRING);
            choice->variable = NULL;
        }
    }
    return wanted;
}

static Z3_ast link_formula(Encoder *encoder, const Instance *instance) {
    const Terms *terms = encoder->terms;
    Z3_ast holds = terms->no;
    VEC_EACH (alternative, &instance->requirement) {
        Z3_ast all = terms->yes;
        VEC_EACH (equation, alternative) {
            const Symbol follower = field_is_computed(equation->follower)
                                        ? symbol_of_field(encoder, equation->follower)
                                        : encode_field(encoder, equation->follower);
            const Symbol wanted = wanted_by(encoder, equation);
            const Symbol equal = symbol_equal(encoder, &follower, &wanted);
            all = term_and(terms, all, symbol_is(encoder, &equal, true));
        }
        holds = term_or(terms, holds, all);
    }
    return holds;
}

/* Counts how often each clause of an invariant fails. It mirrors ocl/clauses.c. */
typedef struct Census {
    Encoder *encoder;
    StrList keys;
    Map counts; /* of Z3_ast, by key */
} Census;

static Z3_ast is_broken(Encoder *encoder, Clause clause) {
    const Symbol value = encode(encoder, clause.expr);
    return symbol_is(encoder, &value, clause.breaking);
}

static void count_whole(Census *census, const Clause *clause, Z3_ast applies) {
    Encoder *encoder = census->encoder;
    const Terms *terms = encoder->terms;
    const Str key = clause_key(encoder->arena, clause, HEAD);
    Z3_ast one = term_count(terms, term_and(terms, applies, is_broken(encoder, *clause)));
    Z3_ast earlier = map_get(&census->counts, key);
    if (!earlier) {
        VEC_PUSH(encoder->arena, &census->keys, key);
    }
    map_put(encoder->arena, &census->counts, key, earlier ? term_add(terms, earlier, one) : one);
}

static void count_faults(Census *census, Clause clause, Z3_ast applies);

static void count_for_item(Census *census, const Clause *clause, const Symbol *item, Z3_ast applies) {
    Encoder *encoder = census->encoder;
    const Terms *terms = encoder->terms;
    Clause body = clause_part(clause, 1);
    // Each entity that the item can be has clauses of its own.
    if (operand(clause->expr, 0)->type.sort == SORT_ENTITY) {
        VEC_EACH (choice, &item->choices) {
            body.item = choice->value.entity;
            encoder->locals[clause->expr->variable] =
                symbol_constant(encoder, choice->value, SORT_ENTITY, STR_NONE);
            count_faults(census, body,
                         term_and(terms, applies, term_and(terms, item->defined, choice->guard)));
        }
        applies = term_and(terms, applies, term_not(terms, item->defined));
    }
    if (applies != terms->no) {
        body.item = NULL;
        encoder->locals[clause->expr->variable] = *item;
        count_faults(census, body, applies);
    }
}

static void count_for_items(Census *census, const Clause *clause, Z3_ast applies) {
    const Terms *terms = census->encoder->terms;
    const Symbol source = encode(census->encoder, operand(clause->expr, 0));
    applies = term_and(terms, applies, source.defined);
    VEC_EACH (item, &source.items) {
        count_for_item(census, clause, item, term_and(terms, applies, item->present));
    }
}

static void count_faults(Census *census, Clause clause, Z3_ast applies) {
    Encoder *encoder = census->encoder;
    const Terms *terms = encoder->terms;
    switch (clause_form(&clause)) {
    case CLAUSE_NOT:
        count_faults(census, clause_part(&clause, 0), applies);
        break;
    case CLAUSE_BOTH:
        count_faults(census, clause_part(&clause, 0), applies);
        count_faults(census, clause_part(&clause, 1), applies);
        break;
    case CLAUSE_GUARDED:
        applies = term_and(terms, applies, is_broken(encoder, clause_part(&clause, 0)));
        count_faults(census, clause_part(&clause, 1), applies);
        break;
    case CLAUSE_BRANCHES: {
        const Symbol condition = encode(encoder, operand(clause.expr, 0));
        count_faults(census, clause_part(&clause, 1),
                     term_and(terms, applies, symbol_is(encoder, &condition, true)));
        count_faults(census, clause_part(&clause, 2),
                     term_and(terms, applies, symbol_is(encoder, &condition, false)));
        break;
    }
    case CLAUSE_LET:
        encoder->locals[clause.expr->variable] = encode(encoder, operand(clause.expr, 0));
        count_faults(census, clause_part(&clause, 1), applies);
        break;
    case CLAUSE_EACH:
        count_for_items(census, &clause, applies);
        break;
    case CLAUSE_WHOLE:
        count_whole(census, &clause, applies);
    }
}

static Z3_ast has_only_these_faults(Encoder *encoder, const Formula *invariant, const Faults *excused) {
    const Terms *terms = encoder->terms;
    Census census = {.encoder = encoder};
    count_faults(&census, (Clause){.expr = invariant->root}, terms->yes);
    Z3_ast holds = terms->yes;
    VEC_EACH (key, &census.keys) {
        Z3_ast most = term_integer(terms, (int64_t)faults_count(excused, *key));
        holds = term_and(terms, holds, term_at_most(terms, map_get(&census.counts, *key), most));
    }
    return holds;
}

static Z3_ast constraint_formula(Encoder *encoder, const Instance *instance) {
    const Formula *invariant = instance->rule->constraint->invariant;
    const Faults excused = instance->standing != STANDING_HOLDS
                               ? old_faults(encoder->arena, &encoder->view, invariant, instance->entity)
                               : (Faults){0};
    encode_begin(encoder, invariant, instance->entity);
    return excused.count ? has_only_these_faults(encoder, invariant, &excused)
                         : term_not(encoder->terms, is_broken(encoder, (Clause){.expr = invariant->root}));
}

Z3_ast instance_formula(Encoder *encoder, const Instance *instance) {
    encoder->view = instance_view(encoder->validation, instance);
    Z3_ast holds =
        instance->rule->constraint ? constraint_formula(encoder, instance) : link_formula(encoder, instance);
    return encoder->work < LIMIT_ENCODING_WORK ? holds : NULL;
}

static Z3_ast limits_formula(const Encoder *encoder, const Bound *bound) {
    const Terms *terms = encoder->terms;
    const Variable *variable = variable_of(encoder, bound->use->field);
    return variable ? term_implies(terms, variable->changed,
                                   variable_within(terms, variable, bound->min, bound->max))
                    : terms->yes;
}

Z3_ast bound_formula(Encoder *encoder, const Bound *bound) {
    if (bound->use) {
        return limits_formula(encoder, bound);
    }
    const Terms *terms = encoder->terms;
    Z3_ast is_edited = terms->no;
    VEC_EACH (use, &bound->instance->uses) {
        const Variable *variable = variable_of(encoder, use->field);
        is_edited = term_or(terms, is_edited, variable ? variable->changed : terms->no);
    }
    encoder->view = instance_view(encoder->validation, bound->instance);
    encode_begin(encoder, bound->spec->invariant, bound->instance->entity);
    Z3_ast is_passed =
        term_and(terms, is_edited, is_broken(encoder, (Clause){.expr = bound->spec->invariant->root}));
    return encoder->work < LIMIT_ENCODING_WORK ? term_not(terms, is_passed) : NULL;
}
