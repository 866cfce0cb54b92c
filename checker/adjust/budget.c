#include "adjust/budget.h"

#include "adjust/bounds.h"
#include "adjust/derived.h"
#include "adjust/spelling.h"

typedef struct Saver {
    size_t cell, term;
    Str floor;
    Number saving;
} Saver;

typedef struct Budget {
    const Problem *problem;
    const Members *members;
    const Map *highest_floors; /* of Bound, by cell */
    Instance *instance;
    Formula terms, limit;
    VEC(Saver) savers;
    Indexes floored;
    Bounds floors;
    Value before; /* the terms as they are */
} Budget;

static bool reads_number(const Expr *expr) {
    bool found = (expr->op == OP_MEMBER || expr->op == OP_VARIABLE) && sort_is_number(expr->type.sort);
    VEC_EACH (item, &expr->operands) {
        found |= reads_number(*item);
    }
    return found;
}

/* As `->select(x | x <> null)` does. No edit takes an item out of that. */
static bool keeps_the_defined(const Expr *filter) {
    const Expr *test = operand(filter, 1);
    if (filter->op == OP_SELECT) {
        test = test->op == OP_NOT ? operand(test, 0) : NULL;
    }
    return test && test->op == OP_IS_UNDEFINED &&
           (operand(test, 0)->op == OP_VARIABLE || operand(test, 0)->op == OP_MEMBER);
}

static bool only_adds_and_multiplies(const Expr *expr) {
    if (!reads_number(expr)) {
        return !sort_is_number(expr->type.sort) ||
               (expr->op == OP_LITERAL && expr->literal.number.numerator >= 0);
    }
    if (expr->op == OP_SELECT || expr->op == OP_REJECT) {
        return only_adds_and_multiplies(operand(expr, 0)) &&
               (!reads_number(operand(expr, 1)) || keeps_the_defined(expr));
    }
    bool fits = expr->op == OP_ADD || expr->op == OP_MULTIPLY || expr->op == OP_SUM ||
                expr->op == OP_COLLECT || expr->op == OP_MEMBER || expr->op == OP_VARIABLE ||
                expr->op == OP_CONVERT;
    VEC_EACH (item, &expr->operands) {
        fits = fits && only_adds_and_multiplies(*item);
    }
    return fits;
}

static Value value_with(const Budget *budget, Arena *arena, const Formula *formula, const Overlay *overlay) {
    View view = instance_view(budget->problem->validation, budget->instance);
    view.overlay = overlay;
    return view_evaluate(&view, arena, NULL, formula, budget->instance->entity);
}

static bool recognize(Budget *budget) {
    const Constraint *constraint = budget->instance->rule->constraint;
    const Expr *root = constraint ? constraint->invariant->root : NULL;
    if (!root || (root->op != OP_AT_MOST && root->op != OP_AT_LEAST)) {
        return false;
    }
    const bool is_sum_first = root->op == OP_AT_MOST;
    const Expr *sum = operand(root, is_sum_first ? 0 : 1);
    budget->terms = budget->limit = *constraint->invariant;
    budget->limit.root = operand(root, is_sum_first ? 1 : 0);
    budget->terms.root = sum->op == OP_SUM ? operand(sum, 0) : NULL;
    return budget->terms.root && only_adds_and_multiplies(sum);
}

static bool is_non_negative(Value value) {
    return value.kind != VALUE_NUMBER || value.number.numerator >= 0;
}

/* The lowest value that a repair may choose, as text. Absent when there is none. */
static Str floor_of(Budget *budget, const Use *use) {
    Arena *arena = budget->problem->validation->arena;
    const Attribute *attribute = use->field.attribute;
    const Sort sort = attribute->member.type.sort;
    const Str own = !attribute->min.data && sort_has_unit(sort) ? STR("0") : attribute->min;
    const Bound *bound = map_get(budget->highest_floors, KEY_OF(use->cell));
    const bool is_higher = bound && (!own.data || value_compare(bound->min, value_parse(own, sort)) >= 0);
    const Str bounded =
        is_higher ? spell_value(budget->problem->validation->model, use->field, bound->min) : STR_NONE;
    if (bounded.data) {
        VEC_PUSH(arena, &budget->floors, *bound);
        return bounded;
    }
    VEC_PUSH(arena, &budget->floored, index_in(&budget->problem->cell_indexes, use->cell));
    return own;
}

/* False when some value is negative, or may become so. */
static bool list_savers(Budget *budget) {
    VEC_EACH (use, &budget->instance->uses) {
        const Value value = field_value(use->field);
        if (!is_non_negative(value)) {
            return false;
        }
        if (!members_hold(budget->members, use->cell)) {
            continue;
        }
        const Sort sort = use->field.attribute->member.type.sort;
        if (sort_is_number(sort) && value.kind == VALUE_UNDEFINED) {
            continue; // To insert it would only add to the sum.
        }
        const Str floor = floor_of(budget, use);
        const Value lowest = value_parse(floor, sort);
        if (lowest.kind != VALUE_NUMBER || !is_non_negative(lowest)) {
            return false;
        }
        if (value_compare(lowest, value) < 0) {
            VEC_PUSH(budget->problem->validation->arena, &budget->savers,
                     (Saver){.cell = index_in(&budget->problem->cell_indexes, use->cell), .floor = floor});
        }
    }
    return true;
}

/* Whether the limit reads none of the group's cells. */
static bool limit_stands(const Budget *budget) {
    const Expr *limit = budget->limit.root;
    if (limit->op != OP_MEMBER) {
        return limit->op == OP_LITERAL;
    }
    VEC_EACH (use, &budget->instance->uses) {
        if (members_hold(budget->members, use->cell) && expr_may_read_cell(limit, use->cell)) {
            return false;
        }
    }
    return !reads_number(operand(limit, 0));
}

static Number saving_in(const Budget *budget, Value after, size_t term) {
    return number_subtract(budget->before.list.items[term].number, after.list.items[term].number);
}

static bool same_terms(const Budget *budget, Value after) {
    return after.kind == VALUE_LIST && after.list.count == budget->before.list.count;
}

/* Lowers each cell alone. False when one takes part in several terms. */
static bool measure_savers(Budget *budget) {
    Arena scratch = {0};
    bool fits = true;
    for (Saver *saver = budget->savers.items; fits && saver < budget->savers.items + budget->savers.count;
         saver++) {
        Overlay overlay = {0};
        overlay_set(&scratch, &overlay, budget->problem->cells.items[saver->cell].cell, saver->floor);
        const Value after = value_with(budget, &scratch, &budget->terms, &overlay);
        fits = same_terms(budget, after);
        saver->saving = number_from(0);
        for (size_t term = 0; fits && term < after.list.count; term++) {
            if (!value_equal(after.list.items[term], budget->before.list.items[term])) {
                fits = saver->saving.numerator == 0;
                *saver = (Saver){saver->cell, term, saver->floor, saving_in(budget, after, term)};
            }
        }
        arena_reset(&scratch);
    }
    arena_free(&scratch);
    return fits;
}

static int compare_savers(const void *left, const void *right) {
    const Saver *first = left;
    const Saver *second = right;
    const int order = number_compare(second->saving, first->saving);
    return order ? order : ORDER_OF(first->cell, second->cell);
}

/* The cells of one term cannot save more together than the term does with all of them at their floors. */
static bool cap_savings(Budget *budget, BudgetBound *bound) {
    Arena *arena = budget->problem->validation->arena;
    Overlay overlay = {0};
    VEC_EACH (saver, &budget->savers) {
        overlay_set(arena, &overlay, budget->problem->cells.items[saver->cell].cell, saver->floor);
    }
    const Value lowest = value_with(budget, arena, &budget->terms, &overlay);
    if (!same_terms(budget, lowest)) {
        return false;
    }
    Number *left = ARENA_ARRAY(arena, Number, lowest.list.count + 1);
    VEC_SORT(&budget->savers, compare_savers);
    VEC_EACH (saver, &budget->savers) {
        Number *rest = &left[saver->term];
        if (saver->saving.numerator == 0) {
            continue;
        }
        const bool is_best_of_its_term = rest->denominator == 0; // nothing has been put there yet
        if (is_best_of_its_term) {
            *rest = saving_in(budget, lowest, saver->term);
            indexes_add(arena, &bound->one_in_each, saver->cell);
        }
        if (number_compare(*rest, saver->saving) < 0) {
            saver->saving = *rest;
        }
        *rest = number_subtract(*rest, saver->saving);
    }
    VEC_SORT(&budget->savers, compare_savers);
    return true;
}

static void bound_one(Budget *budget, BudgetBound *bound) {
    Arena *arena = budget->problem->validation->arena;
    if (!recognize(budget) || !limit_stands(budget) || !list_savers(budget)) {
        return;
    }
    // The instance is violated, so all of these are defined.
    budget->before = value_with(budget, arena, &budget->terms, NULL);
    Number excess = number_negate(value_with(budget, arena, &budget->limit, NULL).number);
    for (size_t term = 0; term < budget->before.list.count; term++) {
        excess = number_add(excess, budget->before.list.items[term].number);
    }
    if (!measure_savers(budget) || !cap_savings(budget, bound)) {
        return;
    }
    size_t edits = 0;
    for (; edits < budget->savers.count && excess.numerator > 0; edits++) {
        excess = number_subtract(excess, budget->savers.items[edits].saving);
        indexes_add(arena, &bound->best_savers, budget->savers.items[edits].cell);
    }
    if (number_overflowed(excess)) {
        return;
    }
    if (excess.numerator > 0) {
        bound->unreachable = budget->instance;
        bound->floored = budget->floored;
        bound->floors = budget->floors;
    }
    if (edits > bound->least_edits) {
        bound->least_edits = edits;
    }
}

static Map highest_floors(const Members *members) {
    const Bounds bounds = group_bounds(members);
    Map floors = {0};
    VEC_EACH (bound, &bounds) {
        if (bound->min.kind != VALUE_NUMBER) {
            continue;
        }
        const Bound *other = map_get(&floors, KEY_OF(bound->use->cell));
        if (!other || value_compare(bound->min, other->min) > 0) {
            map_put(members->problem->validation->arena, &floors, KEY_OF(bound->use->cell), bound);
        }
    }
    return floors;
}

BudgetBound budget_bound(const Members *members) {
    const Problem *problem = members->problem;
    const Map floors = highest_floors(members);
    BudgetBound bound = {0};
    VEC_EACH (violated, &members->group->violated) {
        Budget budget = {.problem = problem,
                         .members = members,
                         .highest_floors = &floors,
                         .instance = problem->constraints.items[*violated]};
        bound_one(&budget, &bound);
    }
    return bound;
}
