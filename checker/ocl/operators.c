/* The operators on single values. */
#include "ocl/evaluate.h"
#include "support/limits.h"
#include "support/text.h"

static Value compare(Op op, Value left, Value right) {
    if (op == OP_EQUAL || op == OP_UNEQUAL) {
        return value_boolean(value_equal(left, right) == (op == OP_EQUAL));
    }
    const int order = value_compare(left, right);
    return value_boolean(op == OP_LESS      ? order < 0
                         : op == OP_AT_MOST ? order <= 0
                         : op == OP_GREATER ? order > 0
                                            : order >= 0);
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
    default:
        return (number_compare(left, right) < 0) == (op == OP_MIN || op == OP_LEAST) ? left : right;
    }
}

static Value matches(Evaluator *evaluator, const Expr *expr, Str subject, Str pattern) {
    Str problem;
    size_t offset = 0;
    const Regex *regex =
        expr->regex ? expr->regex : regex_compile(evaluator->scratch, pattern, true, &problem, &offset);
    if (!regex) {
        return (Value){0};
    }
    const RegexOutcome outcome = regex_search(evaluator->matcher, regex, subject, 0);
    if (outcome == REGEX_PAST_LIMIT) {
        evaluator->failure = PAST_REGEX_STEPS;
    }
    return value_boolean(outcome == REGEX_MATCH);
}

static Value apply_to_strings(Evaluator *evaluator, const Expr *expr, Str left, Str right) {
    enum { BYTES_PER_STEP = 16 };
    evaluator->steps += (left.length + right.length) / BYTES_PER_STEP;
    switch (expr->op) {
    case OP_LENGTH:
        return (Value){.kind = VALUE_NUMBER, .number = number_from((int64_t)utf8_length(left))};
    case OP_CONCAT:
        return (Value){.kind = VALUE_STRING, .text = str_concat(evaluator->scratch, left, right)};
    case OP_STARTS_WITH:
        return value_boolean(str_starts(left, right));
    case OP_ENDS_WITH:
        return value_boolean(str_ends(left, right));
    default:
        return matches(evaluator, expr, left, right);
    }
}

static bool overflows(Evaluator *evaluator, Value value) {
    if (value.kind != VALUE_NUMBER || !number_overflowed(value.number)) {
        return false;
    }
    evaluator->failure = PAST_NUMBER_BITS;
    return true;
}

Value evaluate_operator(Evaluator *evaluator, const Expr *expr, Value left, Value right) {
    const Op op = expr->op;
    if (overflows(evaluator, left) || overflows(evaluator, right)) {
        return (Value){0};
    }
    if (op >= OP_EQUAL && op <= OP_AT_LEAST) {
        return compare(op, left, right);
    }
    if (op >= OP_LENGTH && op <= OP_MATCHES) {
        return apply_to_strings(evaluator, expr, left.text, right.text);
    }
    if ((op == OP_DIVIDE || op == OP_DIV || op == OP_MOD) && right.number.numerator == 0) {
        return (Value){0};
    }
    const Value result = {.kind = VALUE_NUMBER, .number = calculate(op, left.number, right.number)};
    return overflows(evaluator, result) ? (Value){0} : result;
}
