#include "adjust/budget.h"

typedef struct Saver {
    size_t cell, term;
    Str floor;
    Number saving;
} Saver;

typedef struct Budget {
    const Problem *problem;
    Instance *instance;
    Formula terms, limit;
    VEC(Saver) savers;
    Value before; /* the terms as they are */
} Budget;

static bool reads_number(const Expr *expr) {
    bool found = (expr->op == OP_MEMBER || expr->op == OP_VARIABLE) && sort_is_number(expr->type.sort);
    VEC_EACH (item, &expr->operands) {
        found |= reads_number(*item);
    }
    return found && !(expr->op == OP_IS_UNDEFINED &&
                      (operand(expr, 0)->op == OP_VARIABLE || operand(expr, 0)->op == OP_MEMBER));
}

static bool only_adds_and_multiplies(const Expr *expr) {
    if (!reads_number(expr)) {
        return !sort_is_number(expr->type.sort) ||
               (expr->op == OP_LITERAL && expr->literal.number.numerator >= 0);
    }
    if (expr->op == OP_SELECT || expr->op == OP_REJECT) {
        return only_adds_and_multiplies(operand(expr, 0)) && !reads_number(operand(expr, 1));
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
    const Expr *sum = operand(root, root->op == OP_AT_LEAST);
    budget->terms = budget->limit = *constraint->invariant;
    budget->limit.root = operand(root, root->op == OP_AT_MOST);
    budget->terms.root = sum->op == OP_SUM ? operand(sum, 0) : NULL;
    return budget->terms.root && only_adds_and_multiplies(sum);
}

static bool is_non_negative(Value value) {
    return value.kind != VALUE_NUMBER || value.number.numerator >= 0;
}

static bool list_savers(Budget *budget, const Map *members) {
    VEC_EACH (use, &budget->instance->uses) {
        const Sort sort = use->field.attribute->member.type.sort;
        const size_t node = index_in(&budget->problem->cell_indexes, use->cell);
        const Value value = field_value(use->field);
        const Str floor =
            use->field.attribute->min.data || sort <= SORT_REAL ? use->field.attribute->min : STR("0");
        const Value lowest = value_parse(floor, sort);
        if (!is_non_negative(value) ||
            (map_get(members, KEY_OF(node)) && (lowest.kind != VALUE_NUMBER || !is_non_negative(lowest)))) {
            return false;
        }
        if (map_get(members, KEY_OF(node)) && value.kind == VALUE_NUMBER &&
            value_compare(lowest, value) < 0) {
            VEC_PUSH(budget->problem->validation->arena, &budget->savers,
                     (Saver){.cell = node, .floor = floor});
        }
    }
    return true;
}

/* Whether the limit reads none of the group's cells. */
static bool limit_stands(const Budget *budget, const Map *members) {
    const Expr *limit = budget->limit.root;
    VEC_EACH (use, &budget->instance->uses) {
        const size_t node = index_in(&budget->problem->cell_indexes, use->cell);
        if (map_get(members, KEY_OF(node)) && limit->op == OP_MEMBER &&
            limit->member == &use->field.attribute->member) {
            return false;
        }
    }
    return limit->op == OP_LITERAL || (limit->op == OP_MEMBER && !reads_number(operand(limit, 0)));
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
        if (!rest->denominator) {
            *rest = saving_in(budget, lowest, saver->term);
            indexes_add(arena, &bound->one_in_each, saver->cell);
        }
        saver->saving = number_compare(*rest, saver->saving) < 0 ? *rest : saver->saving;
        *rest = number_subtract(*rest, saver->saving);
    }
    VEC_SORT(&budget->savers, compare_savers);
    return true;
}

static void bound_one(Budget *budget, const Map *members, BudgetBound *bound) {
    Arena *arena = budget->problem->validation->arena;
    if (!recognize(budget) || !limit_stands(budget, members) || !list_savers(budget, members)) {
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
    if (!number_overflowed(excess)) {
        bound->unreachable = excess.numerator > 0 ? budget->instance : bound->unreachable;
        bound->least_edits = edits > bound->least_edits ? edits : bound->least_edits;
    }
}

BudgetBound budget_bound(const Problem *problem, const Group *group) {
    BudgetBound bound = {0};
    Map members = {0};
    VEC_EACH (cell, &group->cells) {
        map_add(problem->validation->arena, &members, KEY_OF(*cell));
    }
    VEC_EACH (violated, &group->violated) {
        bound_one(&(Budget){.problem = problem, .instance = problem->constraints.items[*violated]}, &members,
                  &bound);
    }
    return bound;
}
