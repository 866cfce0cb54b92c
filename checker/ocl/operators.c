#include "ocl/operators.h"

static bool compare(Op op, Value left, Value right) {
    switch (op) {
    case OP_EQUAL:
        return value_equal(left, right);
    case OP_UNEQUAL:
        return !value_equal(left, right);
    case OP_LESS:
        return value_compare(left, right) < 0;
    case OP_AT_MOST:
        return value_compare(left, right) <= 0;
    case OP_GREATER:
        return value_compare(left, right) > 0;
    default:
        return value_compare(left, right) >= 0;
    }
}

static Number calculate(Op op, Number left, Number right) {
    switch (op) {
    case OP_NEGATE:
        return number_negate(left);
    case OP_ABS:
        return number_abs(left);
    case OP_ADD:
    case OP_SUM:
        return number_add(left, right);
    case OP_SUBTRACT:
        return number_subtract(left, right);
    case OP_MULTIPLY:
        return number_multiply(left, right);
    case OP_DIVIDE:
        return number_divide(left, right);
    case OP_DIV:
        return number_truncate(number_divide(left, right));
    case OP_MOD:
        return number_subtract(left, number_multiply(calculate(OP_DIV, left, right), right));
    case OP_MIN:
    case OP_LEAST:
        return number_compare(left, right) < 0 ? left : right;
    default:
        return number_compare(left, right) < 0 ? right : left;
    }
}

Value evaluate_operator(Evaluator *evaluator, const Expr *expr, Value left, Value right) {
    const Op op = expr->op;
    if (!evaluator_can_hold(evaluator, left) || !evaluator_can_hold(evaluator, right)) {
        return (Value){0};
    }
    if (op_family(op) == FAMILY_COMPARISON) {
        return value_boolean(compare(op, left, right));
    }
    if ((op == OP_DIVIDE || op == OP_DIV || op == OP_MOD) && right.number.numerator == 0) {
        return (Value){0};
    }
    const Value result = {.kind = VALUE_NUMBER, .number = calculate(op, left.number, right.number)};
    return evaluator_can_hold(evaluator, result) ? result : (Value){0};
}
