#include "ocl/typing.h"

bool typing_fail(const Typing *typing, size_t offset, const char *format, ...) {
    Buf message = {.arena = typing->arena};
    va_list arguments;
    va_start(arguments, format);
    buf_vformat(&message, format, arguments);
    va_end(arguments);
    *typing->problem = (OclProblem){.message = buf_str(&message), .offset = offset};
    return false;
}

static void convert(const Typing *typing, Expr **expr, OclType type) {
    Expr *outer = ARENA_NEW(typing->arena, Expr);
    *outer = (Expr){.op = OP_CONVERT, .offset = (*expr)->offset, .type = type};
    VEC_PUSH(typing->arena, &outer->operands, *expr);
    *expr = outer;
}

void typing_as_collection(const Typing *typing, Expr **expr) {
    const OclType type = (*expr)->type;
    if (type.shape == SHAPE_ONE) {
        convert(typing, expr, (OclType){type.sort, SHAPE_SEQUENCE, type.class});
    }
}

/* Lets a raw value, or a literal such as '512Mi', take the sort of what it meets. */
static bool adapt(const Typing *typing, Expr **slot, Sort sort) {
    Expr *expr = *slot;
    if (expr->type.sort == SORT_RAW && sort != SORT_ENTITY && sort != SORT_NULL) {
        Sort wanted = sort == SORT_INTEGER ? SORT_REAL : sort;
        if (sort == SORT_RAW) {
            wanted = SORT_STRING;
        }
        convert(typing, slot, (OclType){.sort = wanted, .shape = expr->type.shape});
    } else if (expr->op == OP_LITERAL && expr->type.sort == SORT_STRING && sort_has_unit(sort)) {
        expr->type.sort = sort;
        expr->literal = value_parse(expr->name, sort);
        if (expr->literal.kind != VALUE_NUMBER || number_overflowed(expr->literal.number)) {
            return typing_fail(typing, expr->offset, "'%.*s' is not a %s", STR_ARG(expr->name),
                               sort_name(sort));
        }
    } else if (expr->op == OP_COLLECTION && expr->type.sort == SORT_STRING && sort_has_unit(sort)) {
        VEC_EACH (item, &expr->operands) {
            if (!typing_require(typing, item, sort)) {
                return false;
            }
        }
        expr->type.sort = sort;
        expr->literal = (Value){0};
    }
    return true;
}

static bool mismatch(const Typing *typing, const Expr *expr, const char *wanted) {
    return typing_fail(typing, expr->offset, "expected %s, but this is %.*s", wanted,
                       STR_ARG(type_describe(typing->arena, expr->type)));
}

bool typing_require(const Typing *typing, Expr **expr, Sort sort) {
    if ((*expr)->type.sort == SORT_RAW) {
        convert(typing, expr, (OclType){.sort = sort, .shape = (*expr)->type.shape});
    }
    if (!adapt(typing, expr, sort)) {
        return false;
    }
    const OclType type = (*expr)->type;
    return (type.shape == SHAPE_ONE && (type.sort == sort || type.sort == SORT_NULL)) ||
           mismatch(typing, *expr, sort_name(sort));
}

static bool go_together(OclType first, OclType second) {
    if (first.sort == SORT_NULL || second.sort == SORT_NULL) {
        return true;
    }
    if (sort_has_unit(first.sort) && sort_has_unit(second.sort)) {
        return (first.sort == SORT_DURATION) == (second.sort == SORT_DURATION);
    }
    if (sort_is_number(first.sort)) {
        return sort_is_number(second.sort);
    }
    return first.sort == second.sort && first.class == second.class;
}

/* The sort and class that the items of both have. */
static bool unify(const Typing *typing, const Expr *at, Expr **left, Expr **right, OclType *common) {
    const Sort left_sort = (*left)->type.sort;
    if (!adapt(typing, left, (*right)->type.sort) || !adapt(typing, right, left_sort)) {
        return false;
    }
    const OclType first = (*left)->type;
    const OclType second = (*right)->type;
    *common = sort_wider(first.sort, second.sort) == first.sort ? first : second;
    return go_together(first, second) || typing_fail(typing, at->offset, "%.*s and %.*s do not go together",
                                                     STR_ARG(type_describe(typing->arena, first)),
                                                     STR_ARG(type_describe(typing->arena, second)));
}

static bool require_all(const Typing *typing, Expr *expr, Sort sort, Sort result) {
    VEC_EACH (item, &expr->operands) {
        if (!typing_require(typing, item, sort)) {
            return false;
        }
    }
    expr->type = (OclType){.sort = result};
    return true;
}

static bool require_single(const Typing *typing, const Expr *expr) {
    return expr->type.shape == SHAPE_ONE || mismatch(typing, expr, "one value");
}

static bool is_null_literal(const Expr *expr) {
    return expr->op == OP_LITERAL && expr->type.sort == SORT_NULL;
}

/* "x = null" asks whether x is undefined. */
static void make_null_test(const Typing *typing, Expr *expr) {
    Expr test = {.op = OP_IS_UNDEFINED, .offset = expr->offset, .type = {.sort = SORT_BOOLEAN}};
    VEC_PUSH(typing->arena, &test.operands, expr->operands.items[is_null_literal(operand(expr, 0))]);
    if (expr->op == OP_EQUAL) {
        *expr = test;
        return;
    }
    expr->op = OP_NOT;
    expr->operands.count = 1;
    expr->operands.items[0] = arena_copy(typing->arena, &test, sizeof test);
}

static bool type_comparison(const Typing *typing, Expr *expr) {
    Expr **operands = expr->operands.items;
    const bool is_equality = expr->op == OP_EQUAL || expr->op == OP_UNEQUAL;
    OclType common;
    expr->type = (OclType){.sort = SORT_BOOLEAN};
    if (is_equality && (is_null_literal(operands[0]) || is_null_literal(operands[1]))) {
        make_null_test(typing, expr);
        return true;
    }
    if (!is_equality && operands[0]->type.sort == SORT_RAW &&
        !adapt(typing, &operands[0],
               operands[1]->type.sort == SORT_RAW ? SORT_REAL : operands[1]->type.sort)) {
        return false;
    }
    return require_single(typing, operands[0]) && require_single(typing, operands[1]) &&
           unify(typing, expr, &operands[0], &operands[1], &common) &&
           (is_equality || sort_is_number(common.sort) || common.sort == SORT_STRING ||
            mismatch(typing, operands[0], "a number or a string"));
}

static bool require_number(const Typing *typing, Expr **expr) {
    return adapt(typing, expr, SORT_REAL) &&
           (sort_is_number((*expr)->type.sort) || (*expr)->type.sort == SORT_NULL ||
            mismatch(typing, *expr, "a number"));
}

static bool type_arithmetic(const Typing *typing, Expr *expr) {
    Expr **left = &expr->operands.items[0];
    Expr **right = &expr->operands.items[expr->operands.count - 1];
    if (expr->op == OP_ADD && (*left)->type.sort == SORT_STRING && !sort_has_unit((*right)->type.sort)) {
        expr->op = OP_CONCAT;
        return require_all(typing, expr, SORT_STRING, SORT_STRING);
    }
    if (((*left)->type.sort == SORT_RAW && (*right)->type.sort == SORT_RAW &&
         !adapt(typing, left, SORT_REAL)) ||
        !require_single(typing, *left) || !require_single(typing, *right) ||
        !unify(typing, expr, left, right, &expr->type) || !require_number(typing, left) ||
        !require_number(typing, right)) {
        return false;
    }
    if (expr->op == OP_DIVIDE && (expr->type.sort == SORT_INTEGER || sort_has_unit((*right)->type.sort))) {
        expr->type.sort = SORT_REAL;
    }
    return true;
}

static bool type_pattern(const Typing *typing, Expr *expr) {
    const Expr *pattern = operand(expr, 1);
    if (pattern->op != OP_LITERAL) {
        return true;
    }
    Str problem;
    size_t offset = 0;
    expr->regex = regex_compile(typing->arena, pattern->name, expr->op == OP_MATCHES, &problem, &offset);
    return expr->regex || typing_fail(typing, pattern->offset + 1 + offset, "%.*s", STR_ARG(problem));
}

static bool type_string_operation(const Typing *typing, Expr *expr) {
    Expr **operands = expr->operands.items;
    switch (expr->op) {
    case OP_LENGTH:
    case OP_INDEX_OF:
        return require_all(typing, expr, SORT_STRING, SORT_INTEGER);
    case OP_STARTS_WITH:
    case OP_ENDS_WITH:
        return require_all(typing, expr, SORT_STRING, SORT_BOOLEAN);
    case OP_MATCHES:
        return require_all(typing, expr, SORT_STRING, SORT_BOOLEAN) && type_pattern(typing, expr);
    case OP_REPLACE_ALL:
        return require_all(typing, expr, SORT_STRING, SORT_STRING) && type_pattern(typing, expr);
    case OP_SUBSTRING:
        expr->type = (OclType){.sort = SORT_STRING};
        return typing_require(typing, &operands[0], SORT_STRING) &&
               typing_require(typing, &operands[1], SORT_INTEGER) &&
               typing_require(typing, &operands[2], SORT_INTEGER);
    default:
        return require_all(typing, expr, SORT_STRING, SORT_STRING);
    }
}

/* Sets of names are tested against every document, so they are built once. */
static void fold_strings(const Typing *typing, Expr *expr) {
    enum { MOST_TO_FOLD = 100 };
    Value *items = ARENA_ARRAY(typing->arena, Value, expr->operands.count + 1);
    for (size_t i = 0; i < expr->operands.count; i++) {
        items[i] = operand(expr, i)->literal;
        bool is_plain =
            i < MOST_TO_FOLD && operand(expr, i)->op == OP_LITERAL && items[i].kind == VALUE_STRING;
        for (size_t j = 0; j < i && is_plain; j++) {
            is_plain = !value_equal(items[j], items[i]);
        }
        if (!is_plain) {
            return;
        }
    }
    expr->literal = (Value){.kind = VALUE_LIST, .list = {items, expr->operands.count}};
}

/* The item that the others adapt to. A raw value or a string does so only when it comes first. */
static Expr **widest_item(const Expr *collection) {
    Expr **widest = collection->operands.items;
    VEC_EACH (item, &collection->operands) {
        const Sort sort = (*item)->type.sort;
        const Sort best = (*widest)->type.sort;
        if (sort != SORT_RAW && sort != SORT_STRING && sort_wider(best, sort) != best) {
            widest = item;
        }
    }
    return widest;
}

static bool type_collection_literal(const Typing *typing, Expr *expr) {
    Expr **widest = widest_item(expr);
    OclType common = {0};
    VEC_EACH (item, &expr->operands) {
        OclType pair;
        if (!unify(typing, *item, item, widest, &pair)) {
            return false;
        }
        if (common.sort != SORT_NULL && pair.sort != SORT_NULL && pair.sort != common.sort &&
            !(sort_is_number(pair.sort) && sort_is_number(common.sort))) {
            return mismatch(typing, *item, sort_name(common.sort));
        }
        if (sort_wider(common.sort, pair.sort) != common.sort) {
            common = pair;
        }
    }
    expr->type = (OclType){common.sort, expr->type.shape, common.class};
    fold_strings(typing, expr);
    return true;
}

static bool type_conditional(const Typing *typing, Expr *expr) {
    Expr **operands = expr->operands.items;
    if (operands[1]->type.shape != SHAPE_ONE || operands[2]->type.shape != SHAPE_ONE) {
        typing_as_collection(typing, &operands[1]);
        typing_as_collection(typing, &operands[2]);
    }
    const bool typed = typing_require(typing, &operands[0], SORT_BOOLEAN) &&
                       unify(typing, expr, &operands[1], &operands[2], &expr->type);
    expr->type.shape = operands[1]->type.shape == SHAPE_ONE ? SHAPE_ONE : SHAPE_SEQUENCE;
    return typed;
}

static bool type_collection_query(const Typing *typing, Expr *expr) {
    Expr **operands = expr->operands.items;
    OclType common;
    expr->type = (OclType){.sort = expr->op == OP_SIZE ? SORT_INTEGER : SORT_BOOLEAN};
    switch (expr->op) {
    case OP_SUM:
    case OP_LEAST:
    case OP_GREATEST:
        if (!require_number(typing, &operands[0])) {
            return false;
        }
        expr->type.sort = operands[0]->type.sort == SORT_NULL ? SORT_INTEGER : operands[0]->type.sort;
        return true;
    case OP_INCLUDES:
    case OP_EXCLUDES:
        return require_single(typing, operands[1]) &&
               unify(typing, expr, &operands[0], &operands[1], &common);
    case OP_INCLUDES_ALL:
        typing_as_collection(typing, &operands[1]);
        return unify(typing, expr, &operands[0], &operands[1], &common);
    case OP_AS_SET:
        adapt(typing, &operands[0], SORT_RAW);
        expr->type = (OclType){operands[0]->type.sort, SHAPE_SET, operands[0]->type.class};
        return true;
    default:
        return true;
    }
}

bool typing_apply(const Typing *typing, Expr *expr) {
    const Op op = expr->op;
    if (op == OP_COLLECTION || op == OP_IF) {
        return op == OP_IF ? type_conditional(typing, expr) : type_collection_literal(typing, expr);
    }
    if (op == OP_IS_UNDEFINED) {
        expr->type = (OclType){.sort = SORT_BOOLEAN};
        return true;
    }
    if (op == OP_DIV || op == OP_MOD) {
        return require_all(typing, expr, SORT_INTEGER, SORT_INTEGER);
    }
    switch (op_family(op)) {
    case FAMILY_LOGIC:
        return require_all(typing, expr, SORT_BOOLEAN, SORT_BOOLEAN);
    case FAMILY_COMPARISON:
        return type_comparison(typing, expr);
    case FAMILY_ARITHMETIC:
        return type_arithmetic(typing, expr);
    case FAMILY_STRING:
        return type_string_operation(typing, expr);
    default:
        return type_collection_query(typing, expr);
    }
}

bool typing_iterate(const Typing *typing, Expr *expr) {
    Expr **body = &expr->operands.items[1];
    const bool filters = expr->op == OP_SELECT || expr->op == OP_REJECT;
    expr->type = filters ? operand(expr, 0)->type : (OclType){.sort = SORT_BOOLEAN};
    if (expr->op == OP_COLLECT) {
        expr->type = (OclType){(*body)->type.sort, SHAPE_SEQUENCE, (*body)->type.class};
        return true;
    }
    return expr->op == OP_IS_UNIQUE ? adapt(typing, body, SORT_RAW) && require_single(typing, *body)
                                    : typing_require(typing, body, SORT_BOOLEAN);
}
