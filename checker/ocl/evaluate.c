#include "ocl/evaluate.h"

#include "ocl/operators.h"
#include "ocl/string_operations.h"
#include "support/map.h"
#include "yaml/spot.h"

typedef struct Frame {
    Evaluator *evaluator;
    Value *variables;
} Frame;

typedef VEC(Value) Values;

static const Value UNDEFINED = {0};

static Value run(const Frame *frame, const Expr *expr);

static Value list_of(const Values *values) {
    return (Value){.kind = VALUE_LIST, .list = {values->items, values->count}};
}

/* Collections flatten, as in OCL's collect. */
static void append(const Frame *frame, Values *values, Value value) {
    const size_t count = value.kind == VALUE_LIST ? value.list.count : 1;
    for (size_t i = 0;
         i < count && evaluator_spend(frame->evaluator, 2) && evaluator_can_hold(frame->evaluator, value);
         i++) {
        VEC_PUSH(frame->evaluator->scratch, values, value.kind == VALUE_LIST ? value.list.items[i] : value);
    }
}

static Value raw_value(const Node *node) {
    return node_is_null(node) ? UNDEFINED : (Value){.kind = VALUE_RAW, .raw = node};
}

static Value raw_children(const Frame *frame, const Node *node) {
    const Spot spot = spot_root(node);
    const SpotList children = spot_children(frame->evaluator->scratch, &spot);
    Values values = {0};
    VEC_EACH (child, &children) {
        append(frame, &values, raw_value(child->node));
    }
    return list_of(&values);
}

static Value read_from(const Frame *frame, const Expr *expr, Value source) {
    Evaluator *evaluator = frame->evaluator;
    if (source.kind == VALUE_ENTITY) {
        MemberReader *read = expr->op == OP_PREVIOUS ? evaluator->read_previous : evaluator->read;
        return read(evaluator->context, evaluator->scratch, source.entity, expr->member);
    }
    if (source.kind == VALUE_RAW && source.raw->kind == NODE_SEQUENCE) {
        return read_from(frame, expr, raw_children(frame, source.raw));
    }
    if (source.kind == VALUE_RAW) {
        const Spot mapping = spot_root(source.raw);
        Spot found;
        return spot_find(&mapping, expr->name, &found, &evaluator->duplicate) ? raw_value(found.node)
                                                                              : UNDEFINED;
    }
    if (source.kind != VALUE_LIST) {
        return UNDEFINED;
    }
    Values values = {0};
    for (size_t i = 0; i < source.list.count; i++) {
        append(frame, &values, read_from(frame, expr, source.list.items[i]));
    }
    return list_of(&values);
}

/* For a caller that has no use for the items of a list. A key of a list stands for that key of each item, and
 * `self.kind = 'A'` must not gather them from a data file of 50,000 rows. */
static Value run_without_items(const Frame *frame, const Expr *expr) {
    if (expr->op != OP_RAW_KEY) {
        return run(frame, expr);
    }
    const Value source = run_without_items(frame, operand(expr, 0));
    const bool is_list =
        source.kind == VALUE_LIST || (source.kind == VALUE_RAW && source.raw->kind == NODE_SEQUENCE);
    return is_list ? (Value){.kind = VALUE_LIST} : read_from(frame, expr, source);
}

static Value raw_to_sort(Value value, Sort sort) {
    return value.kind == VALUE_RAW && !value.raw->is_opaque ? value_parse(node_text(value.raw), sort)
                                                            : UNDEFINED;
}

static Value convert(const Frame *frame, const Expr *expr) {
    if (expr->type.shape == SHAPE_ONE) {
        return raw_to_sort(run_without_items(frame, operand(expr, 0)), expr->type.sort);
    }
    const Value value = run(frame, operand(expr, 0));
    Values values = {0};
    if (operand(expr, 0)->type.shape != SHAPE_ONE) {
        for (size_t i = 0; value.kind == VALUE_LIST && i < value.list.count; i++) {
            append(frame, &values, raw_to_sort(value.list.items[i], expr->type.sort));
        }
        return value.kind == VALUE_LIST ? list_of(&values) : UNDEFINED;
    }
    if (value.kind == VALUE_RAW && value.raw->kind != NODE_SCALAR) {
        return raw_children(frame, value.raw);
    }
    if (value.kind != VALUE_UNDEFINED) {
        append(frame, &values, value);
    }
    return list_of(&values);
}

static int compare_values(const void *left, const void *right) {
    const Value *first = left;
    const Value *second = right;
    return first->kind != second->kind ? ORDER_OF(first->kind, second->kind) : value_compare(*first, *second);
}

/* Keeps the first of equal items, and every undefined one. */
static Value distinct(const Frame *frame, Value list) {
    enum { ITEMS_WORTH_A_MAP = 24 };
    const bool uses_map = list.list.count > ITEMS_WORTH_A_MAP;
    Values values = {0};
    Map seen = {0};
    for (size_t i = 0; i < list.list.count && evaluator_spend(frame->evaluator, uses_map ? 4 : 1); i++) {
        const Value item = list.list.items[i];
        bool is_new = !uses_map || item.kind == VALUE_UNDEFINED ||
                      map_add(frame->evaluator->scratch, &seen, value_key(&item));
        for (size_t j = 0; !uses_map && j < values.count && is_new; j++) {
            is_new = item.kind == VALUE_UNDEFINED || !value_equal(values.items[j], item);
        }
        if (is_new) {
            VEC_PUSH(frame->evaluator->scratch, &values, item);
        }
    }
    return list_of(&values);
}

static Value collection_literal(const Frame *frame, const Expr *expr) {
    if (expr->literal.kind == VALUE_LIST) {
        return expr->literal;
    }
    Values values = {.items = ARENA_ARRAY(frame->evaluator->scratch, Value, expr->operands.count + 1),
                     .capacity = expr->operands.count + 1};
    VEC_EACH (item, &expr->operands) {
        append(frame, &values, run(frame, *item));
    }
    return expr->type.shape == SHAPE_SET ? distinct(frame, list_of(&values)) : list_of(&values);
}

static Value negate(Value value) {
    return value.kind == VALUE_BOOLEAN ? value_boolean(!value.boolean) : UNDEFINED;
}

/* "or" when `decisive` is true and "and" when it is false. The decisive value outweighs an undefined one. */
static Value combine(Value left, Value right, bool decisive) {
    return value_is(left, decisive) || value_is(right, !decisive) ? left : right;
}

static Value logic(const Frame *frame, const Expr *expr) {
    Value left = run(frame, operand(expr, 0));
    if (expr->op == OP_NOT) {
        return negate(left);
    }
    if (expr->op == OP_XOR) {
        const Value right = run(frame, operand(expr, 1));
        if (left.kind == VALUE_UNDEFINED) {
            return UNDEFINED;
        }
        return left.boolean ? negate(right) : right;
    }
    const bool decisive = expr->op != OP_AND;
    if (expr->op == OP_IMPLIES) {
        left = negate(left);
    }
    return value_is(left, decisive) ? left : combine(left, run(frame, operand(expr, 1)), decisive);
}

/* A boolean or a number points at nothing, so all that was needed to work it out can be freed at once. */
static Value run_and_free(const Frame *frame, const Expr *expr) {
    const bool stands_alone =
        expr->type.shape == SHAPE_ONE && (expr->type.sort == SORT_BOOLEAN || sort_is_number(expr->type.sort));
    if (!stands_alone) {
        return run(frame, expr);
    }
    Arena *outer = frame->evaluator->scratch;
    Arena temporary = {0};
    frame->evaluator->scratch = &temporary;
    const Value value = run(frame, expr);
    frame->evaluator->scratch = outer;
    arena_free(&temporary);
    return value;
}

static Value body_for(const Frame *frame, const Expr *expr, Value item) {
    frame->variables[expr->variable] = item;
    return run_and_free(frame, operand(expr, 1));
}

static Value quantify(const Frame *frame, const Expr *expr, Value source) {
    const bool decisive = expr->op == OP_EXISTS;
    Value result = value_boolean(!decisive);
    for (size_t i = 0; i < source.list.count && !value_is(result, decisive) && !frame->evaluator->failure;
         i++) {
        result = combine(result, body_for(frame, expr, source.list.items[i]), decisive);
    }
    return result;
}

static Value all_differ(Values *values) {
    VEC_SORT(values, compare_values);
    for (size_t i = 1; i < values->count; i++) {
        if (values->items[i].kind != VALUE_UNDEFINED && value_equal(values->items[i - 1], values->items[i])) {
            return value_boolean(false);
        }
    }
    return values->count && values->items[0].kind == VALUE_UNDEFINED ? UNDEFINED : value_boolean(true);
}

static Value iterate(const Frame *frame, const Expr *expr, Value source) {
    Values values = {0};
    for (size_t i = 0; i < source.list.count && !frame->evaluator->failure; i++) {
        const Value body = body_for(frame, expr, source.list.items[i]);
        if (expr->op == OP_COLLECT || expr->op == OP_IS_UNIQUE) {
            append(frame, &values, body);
        } else if (body.kind == VALUE_UNDEFINED) {
            return UNDEFINED;
        } else if (body.boolean != (expr->op == OP_REJECT)) {
            append(frame, &values, source.list.items[i]);
        }
    }
    if (expr->op == OP_ONE) {
        return value_boolean(values.count == 1);
    }
    return expr->op == OP_IS_UNIQUE ? all_differ(&values) : list_of(&values);
}

static Value includes(const Frame *frame, Value source, Value wanted) {
    enum { ITEMS_PER_STEP = 8 };
    Value result = value_boolean(false);
    if (wanted.kind == VALUE_UNDEFINED || !evaluator_can_hold(frame->evaluator, wanted) ||
        !evaluator_spend(frame->evaluator, source.list.count / ITEMS_PER_STEP)) {
        return UNDEFINED;
    }
    for (size_t i = 0; i < source.list.count && !value_is(result, true); i++) {
        const Value item = source.list.items[i];
        result = combine(
            result, item.kind == VALUE_UNDEFINED ? item : value_boolean(value_equal(item, wanted)), true);
    }
    return result;
}

static Value includes_all(const Frame *frame, Value source, Value wanted) {
    Value result = wanted.kind == VALUE_LIST ? value_boolean(true) : UNDEFINED;
    for (size_t i = 0; wanted.kind == VALUE_LIST && i < wanted.list.count; i++) {
        result = combine(result, includes(frame, source, wanted.list.items[i]), false);
    }
    return result;
}

static Value fold(const Frame *frame, const Expr *expr, Value source) {
    if (expr->op != OP_SUM && !source.list.count) {
        return UNDEFINED;
    }
    const Value zero = {.kind = VALUE_NUMBER, .number = number_from(0)};
    Value result = expr->op == OP_SUM ? zero : source.list.items[0];
    for (size_t i = 0; i < source.list.count && result.kind == VALUE_NUMBER; i++) {
        const Value item = source.list.items[i];
        result =
            item.kind == VALUE_NUMBER ? evaluate_operator(frame->evaluator, expr, result, item) : UNDEFINED;
    }
    return result;
}

static Value on_collection(const Frame *frame, const Expr *expr) {
    const Value source = run(frame, operand(expr, 0));
    if (source.kind != VALUE_LIST) {
        return UNDEFINED;
    }
    switch (expr->op) {
    case OP_FOR_ALL:
    case OP_EXISTS:
        return quantify(frame, expr, source);
    case OP_SIZE:
        return (Value){.kind = VALUE_NUMBER, .number = number_from((int64_t)source.list.count)};
    case OP_SUM:
    case OP_LEAST:
    case OP_GREATEST:
        return fold(frame, expr, source);
    case OP_IS_EMPTY:
    case OP_NOT_EMPTY:
        return value_boolean((source.list.count == 0) == (expr->op == OP_IS_EMPTY));
    case OP_INCLUDES:
        return includes(frame, source, run(frame, operand(expr, 1)));
    case OP_EXCLUDES:
        return negate(includes(frame, source, run(frame, operand(expr, 1))));
    case OP_INCLUDES_ALL:
        return includes_all(frame, source, run(frame, operand(expr, 1)));
    case OP_AS_SET:
        return distinct(frame, source);
    default:
        return iterate(frame, expr, source);
    }
}

static Value on_values(const Frame *frame, const Expr *expr) {
    const Value left = run(frame, operand(expr, 0));
    if (left.kind == VALUE_UNDEFINED) {
        return UNDEFINED;
    }
    const Value right = expr->operands.count > 1 ? run(frame, operand(expr, 1)) : left;
    return right.kind == VALUE_UNDEFINED ? right : evaluate_operator(frame->evaluator, expr, left, right);
}

static Value on_string(const Frame *frame, const Expr *expr) {
    Value operands[MOST_STRING_OPERANDS] = {0};
    for (size_t i = 0; i < expr->operands.count; i++) {
        operands[i] = run(frame, operand(expr, i));
        if (operands[i].kind == VALUE_UNDEFINED) {
            return UNDEFINED;
        }
    }
    return evaluate_on_string(frame->evaluator, expr, operands);
}

static Value on_structure(const Frame *frame, const Expr *expr) {
    switch (expr->op) {
    case OP_LITERAL:
        return expr->literal;
    case OP_VARIABLE:
        return frame->variables[expr->variable];
    case OP_MEMBER:
    case OP_PREVIOUS:
    case OP_RAW_KEY:
        return read_from(frame, expr,
                         expr->operands.count ? run(frame, operand(expr, 0)) : frame->variables[0]);
    case OP_CONVERT:
        return convert(frame, expr);
    case OP_COLLECTION:
        return collection_literal(frame, expr);
    case OP_IF: {
        const Value condition = run(frame, operand(expr, 0));
        return condition.kind == VALUE_BOOLEAN ? run(frame, operand(expr, condition.boolean ? 1 : 2))
                                               : UNDEFINED;
    }
    case OP_LET:
        return body_for(frame, expr, run(frame, operand(expr, 0)));
    default:
        return value_boolean(run_without_items(frame, operand(expr, 0)).kind == VALUE_UNDEFINED);
    }
}

static Value run(const Frame *frame, const Expr *expr) {
    if (!evaluator_spend(frame->evaluator, 1)) {
        return UNDEFINED;
    }
    switch (op_family(expr->op)) {
    case FAMILY_STRUCTURE:
        return on_structure(frame, expr);
    case FAMILY_LOGIC:
        return logic(frame, expr);
    case FAMILY_COMPARISON:
    case FAMILY_ARITHMETIC:
        return on_values(frame, expr);
    case FAMILY_STRING:
        return on_string(frame, expr);
    default:
        return on_collection(frame, expr);
    }
}

Value evaluate(Evaluator *evaluator, const Formula *formula, Value self) {
    enum { USUAL_VARIABLES = 8 };
    Value usual[USUAL_VARIABLES] = {self};
    Frame frame = {evaluator, usual};
    if (formula->variables > USUAL_VARIABLES) {
        frame.variables = ARENA_ARRAY(evaluator->scratch, Value, formula->variables);
        frame.variables[0] = self;
    }
    return run_and_free(&frame, formula->root);
}

Value evaluate_part(Evaluator *evaluator, const Expr *expr, Value *variables) {
    return run_and_free(&(Frame){evaluator, variables}, expr);
}
