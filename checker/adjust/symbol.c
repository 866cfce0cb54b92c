#include "adjust/symbol.h"

#include "ocl/operators.h"
#include "ocl/string_operations.h"
#include "support/limits.h"

enum { MOST_CHOICES = 200, LONGEST_CHOICE = 4096 };

Symbol symbol_boolean(Z3_ast defined, Z3_ast term) {
    return (Symbol){.defined = defined, .term = term};
}

Z3_ast symbol_is(const Encoder *encoder, const Symbol *symbol, bool truth) {
    const Terms *terms = encoder->terms;
    return symbol->term
               ? term_and(terms, symbol->defined, truth ? symbol->term : term_not(terms, symbol->term))
               : terms->no;
}

Symbol symbol_constant(Encoder *encoder, Value value, Sort sort, Str written) {
    const Terms *terms = encoder->terms;
    const bool is_defined =
        value.kind != VALUE_UNDEFINED && !(value.kind == VALUE_NUMBER && number_overflowed(value.number));
    Symbol symbol = {.defined = term_boolean(terms, is_defined)};
    if (is_defined && value.kind == VALUE_BOOLEAN) {
        symbol.term = term_boolean(terms, value.boolean);
    } else if (is_defined && value.kind == VALUE_NUMBER) {
        symbol.term = term_number(terms, value.number, sort == SORT_INTEGER ? terms->integer : terms->real);
        symbol.scale = scale_of(encoder->arena, written, sort);
    } else if (is_defined) {
        VEC_PUSH(encoder->arena, &symbol.choices, (Choice){terms->yes, value, NULL});
    }
    return symbol;
}

Variable *variable_of(const Encoder *encoder, Field field) {
    const Cell *cell = field.attribute->is_fixed ? NULL : validation_cell(encoder->validation, field);
    Variable *variable = map_get(&encoder->variables, KEY_OF(cell));
    return variable && variable->sort == field.attribute->member.type.sort ? variable : NULL;
}

Symbol symbol_of_field(Encoder *encoder, Field field) {
    const Terms *terms = encoder->terms;
    const Sort sort = field.attribute->member.type.sort;
    Variable *variable = variable_of(encoder, field);
    if (!variable) {
        return symbol_constant(encoder, field_value(field), sort, field_text(field));
    }
    Symbol symbol = {.defined = variable->old.kind == VALUE_UNDEFINED ? variable->changed : terms->yes,
                     .scale = variable->scale};
    symbol.term = sort == SORT_STRING ? NULL : variable->term;
    for (size_t i = 0; i < variable->choices.count; i++) {
        const Choice choice = {term_equal(terms, variable->term, term_integer(terms, (int64_t)i)),
                               value_parse(variable->choices.items[i], SORT_STRING), variable};
        VEC_PUSH(encoder->arena, &symbol.choices, choice);
    }
    return symbol;
}

static void add_guarded(Encoder *encoder, Symbol *result, const Symbol *part, Z3_ast guard) {
    if (guard == encoder->terms->no) {
        return;
    }
    VEC_EACH (choice, &part->choices) {
        VEC_PUSH(encoder->arena, &result->choices,
                 (Choice){term_and(encoder->terms, guard, choice->guard), choice->value, choice->variable});
    }
    VEC_EACH (item, &part->items) {
        Symbol guarded = *item;
        guarded.present = term_and(encoder->terms, guard, item->present);
        VEC_PUSH(encoder->arena, &result->items, guarded);
    }
    encoder->work += part->choices.count + part->items.count;
}

Symbol symbol_either(Encoder *encoder, Z3_ast condition, const Symbol *left, const Symbol *right) {
    const Terms *terms = encoder->terms;
    Symbol result = {.defined = term_if(terms, condition, left->defined, right->defined),
                     .scale = scale_merge(encoder->arena, left->scale, right->scale)};
    if (left->term && right->term) {
        result.term = term_if(terms, condition, left->term, right->term);
    } else {
        result.term = left->term ? left->term : right->term;
    }
    add_guarded(encoder, &result, left, condition);
    add_guarded(encoder, &result, right, term_not(terms, condition));
    return result;
}

static void offer_choice(Encoder *encoder, Variable *variable, Value value) {
    if (value.kind != VALUE_STRING || !value.text.length ||
        str_list_contains(&variable->choices, value.text) ||
        !cell_allows(variable->cell, SORT_STRING, value)) {
        return;
    }
    if (variable->choices.count >= MOST_CHOICES || value.text.length > LONGEST_CHOICE) {
        encoder->choices_were_cut = true;
        return;
    }
    VEC_PUSH(encoder->arena, &variable->choices, value.text);
    encoder->choices_grew = true;
}

static void offer_choices(Encoder *encoder, const Symbol *takers, const Symbol *givers) {
    const Variable *previous = NULL;
    VEC_EACH (taker, &takers->choices) {
        if (taker->variable && taker->variable != previous) {
            VEC_EACH (giver, &givers->choices) {
                offer_choice(encoder, taker->variable, giver->value);
            }
        }
        previous = taker->variable;
    }
}

Symbol symbol_equal(Encoder *encoder, const Symbol *left, const Symbol *right) {
    const Terms *terms = encoder->terms;
    Z3_ast equal = left->term && right->term ? term_equal(terms, left->term, right->term) : terms->no;
    scale_merge(encoder->arena, left->scale, right->scale);
    offer_choices(encoder, left, right);
    offer_choices(encoder, right, left);
    enum { PAIRS_PER_UNIT_OF_WORK = 16 };
    encoder->work += 1 + left->choices.count * right->choices.count / PAIRS_PER_UNIT_OF_WORK;
    VEC_EACH (first, &left->choices) {
        VEC_EACH (second, &right->choices) {
            if (value_equal(first->value, second->value)) {
                equal = term_or(terms, equal, term_and(terms, first->guard, second->guard));
            }
        }
    }
    return symbol_boolean(term_and(terms, left->defined, right->defined), equal);
}

/* A table in the making, with a row for each combination of the operands' values. */
typedef struct Table {
    Encoder *encoder;
    const Expr *expr;
    const Symbol *operands;
    Value row[MOST_STRING_OPERANDS];
    Symbol result;
} Table;

static void add_row(Table *table, Z3_ast guard) {
    Encoder *encoder = table->encoder;
    const Terms *terms = encoder->terms;
    const Expr *expr = table->expr;
    const Value value = op_family(expr->op) == FAMILY_STRING
                            ? evaluate_on_string(&encoder->evaluator, expr, table->row)
                            : evaluate_operator(&encoder->evaluator, expr, table->row[0], table->row[1]);
    const Symbol one = symbol_constant(encoder, value, expr->type.sort, STR_NONE);
    Symbol *result = &table->result;
    result->defined = term_or(terms, result->defined, term_and(terms, guard, one.defined));
    if (one.term) {
        result->term = result->term ? term_if(terms, guard, one.term, result->term) : one.term;
    }
    add_guarded(encoder, result, &one, guard);
}

static void add_rows(Table *table, size_t column, Z3_ast guard);

/* The only numbers that an operation on a string takes are positions in it. */
static void add_rows_for_position(Table *table, size_t column, Z3_ast guard) {
    const Terms *terms = table->encoder->terms;
    Z3_ast position = table->operands[column].term;
    Number known;
    if (term_is_constant(terms, position, &known)) {
        table->row[column] = (Value){.kind = VALUE_NUMBER, .number = known};
        add_rows(table, column + 1, guard);
        return;
    }
    for (int64_t i = 0; i <= (int64_t)table->row[0].text.length + 1; i++) {
        table->row[column] = (Value){.kind = VALUE_NUMBER, .number = number_from(i)};
        add_rows(table, column + 1,
                 term_and(terms, guard, term_equal(terms, position, term_integer(terms, i))));
    }
}

static void add_rows(Table *table, size_t column, Z3_ast guard) {
    if (++table->encoder->work >= LIMIT_ENCODING_WORK) {
        return;
    }
    if (column == table->expr->operands.count) {
        add_row(table, guard);
        return;
    }
    const Terms *terms = table->encoder->terms;
    const Symbol *symbol = &table->operands[column];
    guard = term_and(terms, guard, symbol->defined);
    if (symbol->term && op_family(table->expr->op) == FAMILY_STRING) {
        add_rows_for_position(table, column, guard);
    }
    VEC_EACH (choice, &symbol->choices) {
        table->row[column] = choice->value;
        add_rows(table, column + 1, term_and(terms, guard, choice->guard));
    }
}

Symbol symbol_tabulate(Encoder *encoder, const Expr *expr, const Symbol *operands) {
    Table table = {encoder, expr, operands, .result = {.defined = encoder->terms->no}};
    add_rows(&table, 0, encoder->terms->yes);
    return table.result;
}

static Z3_ast calculate(const Terms *terms, Op op, Z3_ast left, Z3_ast right) {
    switch (op) {
    case OP_LESS:
        return term_less(terms, left, right);
    case OP_AT_MOST:
        return term_at_most(terms, left, right);
    case OP_GREATER:
        return term_less(terms, right, left);
    case OP_AT_LEAST:
        return term_at_most(terms, right, left);
    case OP_NEGATE:
        return term_subtract(terms, term_integer(terms, 0), left);
    case OP_ABS:
        return term_abs(terms, left);
    case OP_ADD:
        return term_add(terms, left, right);
    case OP_SUBTRACT:
        return term_subtract(terms, left, right);
    case OP_MULTIPLY:
        return term_multiply(terms, left, right);
    case OP_DIVIDE:
        return term_divide(terms, left, right);
    case OP_DIV:
        return term_quotient(terms, left, right);
    case OP_MOD:
        return term_subtract(terms, left, term_multiply(terms, term_quotient(terms, left, right), right));
    case OP_MIN:
    case OP_LEAST:
        return term_if(terms, term_less(terms, left, right), left, right);
    default:
        return term_if(terms, term_less(terms, left, right), right, left);
    }
}

/* A factor, such as the 0.8 of a margin, says nothing about the steps of what it scales. */
static Scale *scale_of_product(const Expr *expr, const Symbol *left, const Symbol *right) {
    const Expr *first = operand(expr, 0);
    const Expr *second = operand(expr, 1);
    const bool second_says_more =
        first->op == OP_LITERAL || sort_wider(first->type.sort, second->type.sort) != first->type.sort;
    if (left->scale && !(right->scale && second_says_more)) {
        return left->scale;
    }
    const bool is_factor = second->op == OP_LITERAL && expr->type.sort == SORT_REAL;
    return is_factor ? NULL : right->scale;
}

Symbol symbol_apply(Encoder *encoder, const Expr *expr, const Symbol *left, const Symbol *right) {
    const Terms *terms = encoder->terms;
    const Op op = expr->op;
    if (op == OP_EQUAL || op == OP_UNEQUAL) {
        const Symbol equal = symbol_equal(encoder, left, right);
        return op == OP_EQUAL ? equal : symbol_boolean(equal.defined, term_not(terms, equal.term));
    }
    if (!left->term || !right->term) {
        return symbol_tabulate(encoder, expr, (Symbol[]){*left, *right});
    }
    Symbol result = {.defined = term_and(terms, left->defined, right->defined),
                     .term = calculate(terms, op, left->term, right->term)};
    const bool divides = op == OP_DIVIDE || op == OP_DIV || op == OP_MOD;
    if (divides) {
        result.defined = term_and(terms, result.defined,
                                  term_not(terms, term_equal(terms, right->term, term_integer(terms, 0))));
    }
    Scale *scale = divides || op == OP_MULTIPLY ? scale_of_product(expr, left, right)
                                                : scale_merge(encoder->arena, left->scale, right->scale);
    result.scale = expr->type.sort == SORT_BOOLEAN ? NULL : scale;
    return result;
}
