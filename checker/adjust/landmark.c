#include "adjust/landmark.h"

#include "adjust/bounds.h"
#include "adjust/derived.h"
#include "adjust/spelling.h"

enum { MOST_LANDMARKS = 32 };

typedef struct Landmark {
    Number value, distance;
} Landmark;

typedef struct Scan {
    const Members *members;
    Validation *validation;
    const Use *use;
    Sort sort;
    Number old;
    Bounds bounds;
    VEC(Landmark) landmarks;
} Scan;

static void add_landmark(Scan *scan, Value value) {
    if (value.kind == VALUE_NUMBER && number_compare(value.number, scan->old) != 0) {
        VEC_PUSH(scan->validation->arena, &scan->landmarks,
                 (Landmark){value.number, number_abs(number_subtract(value.number, scan->old))});
    }
}

static bool is_landmark(const Scan *scan, const Expr *expr) {
    return expr->op == OP_LITERAL || (expr->op == OP_MEMBER && expr->type.sort == scan->sort);
}

/* Also notes the literals that it is compared with. */
static bool only_compares(Scan *scan, const Expr *expr) {
    const bool compares_landmarks = op_family(expr->op) == FAMILY_COMPARISON &&
                                    is_landmark(scan, operand(expr, 0)) &&
                                    is_landmark(scan, operand(expr, 1));
    VEC_EACH (item, &expr->operands) {
        if (compares_landmarks) {
            add_landmark(scan, (*item)->literal);
        }
        if ((!compares_landmarks && expr_may_read_cell(*item, scan->use->cell)) ||
            !only_compares(scan, *item)) {
            return false;
        }
    }
    return true;
}

static bool add_landmarks_of(Scan *scan, const Instance *instance) {
    VEC_EACH (use, &instance->uses) {
        // Several attributes may read one cell, and a use names only the first.
        VEC_EACH (field, &use->cell->fields) {
            if (field->attribute->member.type.sort == scan->sort) {
                add_landmark(scan, field_value(*field));
            }
        }
    }
    return instance->rule->constraint && only_compares(scan, instance->rule->constraint->invariant->root);
}

static bool find_landmarks(Scan *scan) {
    VEC_EACH (field, &scan->use->cell->fields) {
        if (field->attribute->values.count) {
            return false;
        }
        add_landmark(scan, value_parse(field->attribute->min, scan->sort));
        add_landmark(scan, value_parse(field->attribute->max, scan->sort));
    }
    VEC_EACH (bound, &scan->bounds) {
        if (!bound->use) {
            return false;
        }
        add_landmark(scan, bound->min);
        add_landmark(scan, bound->max);
    }
    VEC_EACH (constraint, &scan->members->group->constraints) {
        if (!add_landmarks_of(scan, scan->members->problem->constraints.items[*constraint])) {
            return false;
        }
    }
    return scan->landmarks.count <= MOST_LANDMARKS;
}

static Repair repair_with(const Scan *scan, Number number) {
    const Value value = {.kind = VALUE_NUMBER, .number = number};
    return (Repair){.cell = scan->use->cell,
                    .field = scan->use->field,
                    .text = spell_value(scan->validation->model, scan->use->field, value)};
}

/* Unknown for a number that cannot be written. */
static Answer try_number(const Scan *scan, Number number) {
    Repair repair = repair_with(scan, number);
    if (!repair.text.data || (sort_has_unit(scan->sort) && number.numerator < 0)) {
        return ANSWER_UNKNOWN;
    }
    if (!cell_allows(repair.cell, scan->sort, value_parse(repair.text, scan->sort)) ||
        !bounds_allow(scan->validation, &scan->bounds, &(Repairs){&repair, 1, 1})) {
        return ANSWER_NO;
    }
    Overlay overlay = {0};
    overlay_set(scan->validation->arena, &overlay, repair.cell, repair.text);
    VEC_EACH (constraint, &scan->members->group->constraints) {
        if (!instance_holds(scan->validation, scan->members->problem->constraints.items[*constraint],
                            &overlay)) {
            return ANSWER_NO;
        }
    }
    return ANSWER_YES;
}

/* One value in a gap speaks for all of it. */
static bool gap_is_barren(const Scan *scan, Number from, Number to) {
    Number middle = number_divide(number_add(from, to), number_from(2));
    if (scan->sort == SORT_INTEGER) {
        middle = number_floor(middle);
    }
    const bool is_empty = number_compare(middle, from) == 0 || number_compare(middle, to) == 0;
    return is_empty || try_number(scan, middle) == ANSWER_NO;
}

static int compare_landmarks(const void *left, const void *right) {
    const Landmark *first = left;
    const Landmark *second = right;
    const int order = number_compare(first->distance, second->distance);
    return order ? order : number_compare(first->value, second->value);
}

/* Goes outwards on both sides at once. */
static const Landmark *nearest_that_fits(const Scan *scan) {
    Number below = scan->old;
    Number above = scan->old;
    VEC_EACH (landmark, &scan->landmarks) {
        const bool is_above = number_compare(landmark->value, scan->old) > 0;
        const Number lowest = number_subtract(scan->old, landmark->distance);
        const Number highest = number_add(scan->old, landmark->distance);
        const Answer answer = try_number(scan, landmark->value);
        if (answer == ANSWER_UNKNOWN || !gap_is_barren(scan, is_above ? above : below, landmark->value)) {
            return NULL;
        }
        if (answer == ANSWER_YES) {
            const bool is_nearest =
                is_above ? gap_is_barren(scan, below, lowest) : gap_is_barren(scan, above, highest);
            return is_nearest ? landmark : NULL;
        }
        if (is_above) {
            above = landmark->value;
        } else {
            below = landmark->value;
        }
    }
    return NULL;
}

bool solve_at_landmark(const Members *members, GroupPlan *plan) {
    const Use *use = &members->problem->cells.items[plan->group.cells.items[0]];
    const Value old = field_value(use->field);
    if (plan->group.cells.count != 1 || old.kind != VALUE_NUMBER) {
        return false;
    }
    Scan scan = {.members = members,
                 .validation = members->problem->validation,
                 .use = use,
                 .sort = use->field.attribute->member.type.sort,
                 .old = old.number,
                 .bounds = group_bounds(members)};
    if (!find_landmarks(&scan)) {
        return false;
    }
    VEC_SORT(&scan.landmarks, compare_landmarks);
    const Landmark *nearest = nearest_that_fits(&scan);
    if (!nearest) {
        return false;
    }
    VEC_PUSH(scan.validation->arena, &plan->repairs, repair_with(&scan, nearest->value));
    plan->attempt =
        (Attempt){ANSWER_YES, plan->group.scopes.count == 1 ? TECHNIQUE_INCREMENTAL : TECHNIQUE_BONDED,
                  plan->group.cells};
    plan->is_minimal = true;
    return true;
}
