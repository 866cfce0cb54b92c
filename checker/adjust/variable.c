#include "adjust/variable.h"

enum { BINARY = 1024, DECIMAL = 1000, MEBIBYTE = BINARY * BINARY };

static Z3_sort z3_sort_of(const Terms *terms, Sort sort) {
    if (sort == SORT_BOOLEAN) {
        return terms->boolean;
    }
    return sort == SORT_INTEGER || sort == SORT_STRING ? terms->integer : terms->real;
}

static void add_listed_choices(Arena *arena, Variable *variable, const Attribute *attribute) {
    VEC_EACH (text, &attribute->values) {
        if (!str_list_contains(&variable->choices, *text) &&
            cell_allows(variable->cell, SORT_STRING, value_parse(*text, SORT_STRING))) {
            VEC_PUSH(arena, &variable->choices, *text);
        }
    }
}

Variable variable_new(Arena *arena, const Terms *terms, const Use *use) {
    const Sort sort = use->field.attribute->member.type.sort;
    const Str text = field_text(use->field);
    Variable variable = {.cell = use->cell,
                         .field = use->field,
                         .sort = sort,
                         .old = field_value(use->field),
                         .changed = term_fresh(terms, terms->boolean),
                         .term = term_fresh(terms, z3_sort_of(terms, sort))};
    if (sort == SORT_STRING) {
        VEC_PUSH(arena, &variable.choices, text);
    } else if (sort_is_number(sort)) {
        variable.scale = scale_of(arena, text.data ? text : STR("1"), sort);
    }
    VEC_EACH (field, &use->cell->fields) {
        const Attribute *attribute = field->attribute;
        if (sort == SORT_STRING) {
            add_listed_choices(arena, &variable, attribute);
        }
        // A floor of 10m shows that the value may be written that finely. One of 0 shows nothing.
        if (attribute->member.type.sort == sort && sort_has_unit(sort) && attribute->min.length > 1) {
            variable.scale = scale_merge(arena, variable.scale, scale_of(arena, attribute->min, sort));
        }
    }
    return variable;
}

static Z3_ast constant_for(const Terms *terms, const Variable *variable, Value value) {
    return value.kind == VALUE_BOOLEAN ? term_boolean(terms, value.boolean)
                                       : term_number(terms, value.number, z3_sort_of(terms, variable->sort));
}

/* NULL for an absent number or boolean. */
static Z3_ast old_term(const Terms *terms, const Variable *variable) {
    if (variable->sort == SORT_STRING) {
        return term_integer(terms, 0);
    }
    return variable->old.kind == VALUE_UNDEFINED ? NULL : constant_for(terms, variable, variable->old);
}

Z3_ast variable_within(const Terms *terms, const Variable *variable, Value min, Value max) {
    Z3_ast within = terms->yes;
    if (min.kind == VALUE_NUMBER) {
        within = term_at_most(terms, constant_for(terms, variable, min), variable->term);
    }
    if (max.kind == VALUE_NUMBER) {
        within =
            term_and(terms, within, term_at_most(terms, variable->term, constant_for(terms, variable, max)));
    }
    return within;
}

Z3_ast variable_reverted_in(const Terms *terms, const Variable *variable, Z3_ast term) {
    Z3_ast old = old_term(terms, variable);
    term = term_substitute(terms, term, variable->changed, terms->no);
    return old ? term_substitute(terms, term, variable->term, old) : term;
}

Z3_ast variable_axioms(const Terms *terms, const Variable *variable) {
    Z3_ast axioms = terms->yes;
    const bool was_negative = variable->old.kind == VALUE_NUMBER && variable->old.number.numerator < 0;
    if (variable->sort == SORT_STRING || (sort_has_unit(variable->sort) && !was_negative)) {
        axioms = term_at_most(terms, term_integer(terms, 0), variable->term);
    }
    if (variable->sort == SORT_STRING) {
        Z3_ast count = term_integer(terms, (int64_t)variable->choices.count);
        axioms = term_and(terms, axioms, term_less(terms, variable->term, count));
    }
    // Writing down the old value is an edit too, when the fallback that gave it moves on.
    const bool may_pin_old = variable->is_derived && variable->old.kind != VALUE_UNDEFINED;
    Z3_ast old = old_term(terms, variable);
    if (old && !may_pin_old) {
        Z3_ast differs = term_not(terms, term_equal(terms, variable->term, old));
        axioms = term_and(terms, axioms, term_equal(terms, variable->changed, differs));
    }
    return axioms;
}

static Z3_ast within_attribute(const Terms *terms, const Variable *variable, const Attribute *attribute) {
    const Sort sort = variable->sort;
    Z3_ast is_listed = term_boolean(terms, !attribute->values.count);
    VEC_EACH (allowed, &attribute->values) {
        Z3_ast value = constant_for(terms, variable, value_parse(*allowed, sort));
        is_listed = term_or(terms, is_listed, term_equal(terms, variable->term, value));
    }
    return term_and(terms, is_listed,
                    variable_within(terms, variable, value_parse(attribute->min, sort),
                                    value_parse(attribute->max, sort)));
}

Z3_ast variable_in_domain(const Terms *terms, const Variable *variable) {
    Z3_ast within = terms->yes;
    VEC_EACH (field, &variable->cell->fields) {
        if (variable->sort != SORT_STRING && field->attribute->member.type.sort == variable->sort) {
            within = term_and(terms, within, within_attribute(terms, variable, field->attribute));
        }
    }
    return term_implies(terms, variable->changed, within);
}

/* The step that people would write it in. A heap goes in MiB, even under a limit that is written `4G`. */
static Number written_step(const Variable *variable) {
    return variable->sort == SORT_BYTES ? number_from(MEBIBYTE) : scale_root(variable->scale)->step;
}

/* Kubernetes rounds a quantity to thousandths, and Go counts time in nanoseconds. */
static Number smallest_step(Sort sort) {
    switch (sort) {
    case SORT_BYTES:
        return number_from(1);
    case SORT_QUANTITY:
        return (Number){1, DECIMAL};
    case SORT_DURATION:
        return (Number){1, 1000000000};
    default:
        return (Number){1, 1000000000000000000};
    }
}

static Number step_at(const Variable *variable, Grain grain) {
    const Number smallest = smallest_step(variable->sort);
    Number step = written_step(variable);
    if (grain == GRAIN_WRITABLE && number_compare(smallest, step) < 0) {
        return smallest;
    }
    for (Grain places = 0; places < grain;) {
        // From Gi it goes to Mi, which is as good as three places.
        const bool is_binary = sort_has_unit(variable->sort) && step.denominator == 1 &&
                               step.numerator % BINARY == 0 && step.numerator % DECIMAL != 0;
        const Number finer = number_divide(step, number_from(is_binary ? BINARY : 10));
        if (number_overflowed(finer) || number_compare(finer, smallest) < 0) {
            break;
        }
        step = finer;
        places += is_binary ? 3 : 1;
    }
    return step;
}

Z3_ast variable_on_grain(const Terms *terms, const Variable *variable, Grain grain) {
    if (!variable->scale || grain == GRAIN_ANY) {
        return terms->yes;
    }
    const Number step = step_at(variable, grain);
    Z3_ast multiple =
        term_multiply(terms, term_number(terms, step, terms->real), term_fresh(terms, terms->integer));
    Z3_ast on = term_equal(terms, variable->term, multiple);
    VEC_EACH (landmark, &scale_root(variable->scale)->landmarks) {
        if (number_divide(*landmark, step).denominator != 1) {
            on = term_or(terms, on,
                         term_equal(terms, variable->term, term_number(terms, *landmark, terms->real)));
        }
    }
    return term_implies(terms, variable->changed, on);
}

Z3_ast variable_distance(const Terms *terms, const Variable *variable) {
    Z3_ast one = term_count(terms, variable->changed);
    if (!sort_is_number(variable->sort)) {
        return one;
    }
    Z3_ast old = old_term(terms, variable);
    Z3_ast gap = term_abs(terms, old ? term_subtract(terms, variable->term, old) : variable->term);
    if (variable->scale) {
        gap = term_divide(terms, gap, term_number(terms, written_step(variable), terms->real));
    }
    // An insertion is a step even where it leaves the number as it was.
    return old && !variable->is_derived ? gap : term_add(terms, gap, one);
}
