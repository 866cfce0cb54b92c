#include "adjust/encode.h"

#include "adjust/derived.h"
#include "ocl/string_operations.h"
#include "support/limits.h"

static Symbol undefined(const Encoder *encoder) {
    return (Symbol){.defined = encoder->terms->no};
}

static Symbol empty_list(const Encoder *encoder) {
    return (Symbol){.defined = encoder->terms->yes};
}

static void add_item(Encoder *encoder, Symbol *list, Symbol item, Z3_ast present) {
    item.present = present;
    encoder->work++;
    if (present != encoder->terms->no) {
        VEC_PUSH(encoder->arena, &list->items, item);
    }
}

/* Collections flatten. One that is undefined counts as one undefined item. */
static void append(Encoder *encoder, Symbol *list, const Symbol *value, bool is_list, Z3_ast present) {
    const Terms *terms = encoder->terms;
    if (!is_list) {
        add_item(encoder, list, *value, present);
        return;
    }
    VEC_EACH (item, &value->items) {
        add_item(encoder, list, *item,
                 term_and(terms, term_and(terms, present, value->defined), item->present));
    }
    add_item(encoder, list, undefined(encoder), term_and(terms, present, term_not(terms, value->defined)));
}

/* Nothing that the solver does changes the base, nor where a navigation leads. */
static Symbol read_entity(Encoder *encoder, const Expr *expr, const Entity *entity) {
    const Member *member = expr->member;
    if (expr->op == OP_MEMBER && member->kind == MEMBER_ATTRIBUTE && entity_is_in(entity, HEAD)) {
        return encode_field(encoder, (Field){entity, member->definition});
    }
    MemberReader *read = expr->op == OP_PREVIOUS ? view_read_previous : view_read;
    const Value value = read(&encoder->view, encoder->arena, entity, member);
    if (value.kind != VALUE_LIST) {
        return symbol_constant(encoder, value, member->type.sort, STR_NONE);
    }
    Symbol list = empty_list(encoder);
    for (size_t i = 0; i < value.list.count; i++) {
        add_item(encoder, &list, symbol_constant(encoder, value.list.items[i], SORT_ENTITY, STR_NONE),
                 encoder->terms->yes);
    }
    return list;
}

static Symbol read_one(Encoder *encoder, const Expr *expr, const Symbol *source) {
    Symbol result = undefined(encoder);
    VEC_EACH (choice, &source->choices) {
        const Symbol value = read_entity(encoder, expr, choice->value.entity);
        result =
            choice == source->choices.items ? value : symbol_either(encoder, choice->guard, &value, &result);
    }
    result.defined = term_and(encoder->terms, source->defined, result.defined);
    return result;
}

static Symbol encode_member(Encoder *encoder, const Expr *expr) {
    const Symbol source = expr->operands.count ? encode(encoder, operand(expr, 0)) : encoder->locals[0];
    if (!expr->operands.count || operand(expr, 0)->type.shape == SHAPE_ONE) {
        return read_one(encoder, expr, &source);
    }
    Symbol list = {.defined = source.defined};
    VEC_EACH (item, &source.items) {
        const Symbol value = read_one(encoder, expr, item);
        append(encoder, &list, &value, expr->member->type.shape != SHAPE_ONE, item->present);
    }
    return list;
}

static Symbol distinct(Encoder *encoder, const Symbol *list) {
    const Terms *terms = encoder->terms;
    Symbol result = {.defined = list->defined};
    for (size_t i = 0; i < list->items.count && encoder->work < LIMIT_ENCODING_WORK; i++) {
        const Symbol *item = &list->items.items[i];
        Z3_ast repeats = terms->no;
        for (const Symbol *earlier = list->items.items; earlier < item; earlier++) {
            const Symbol equal = symbol_equal(encoder, earlier, item);
            repeats =
                term_or(terms, repeats, term_and(terms, earlier->present, symbol_is(encoder, &equal, true)));
        }
        add_item(encoder, &result, *item, term_and(terms, item->present, term_not(terms, repeats)));
    }
    return result;
}

static Symbol encode_collection(Encoder *encoder, const Expr *expr) {
    Symbol list = empty_list(encoder);
    VEC_EACH (item, &expr->operands) {
        const Symbol value = encode(encoder, *item);
        append(encoder, &list, &value, (*item)->type.shape != SHAPE_ONE, encoder->terms->yes);
    }
    return expr->type.shape == SHAPE_SET ? distinct(encoder, &list) : list;
}

/* A three-valued "or" (or "and") in the making. */
typedef struct Junction {
    bool decisive;
    Z3_ast decided, all_other;
} Junction;

static Junction junction(const Encoder *encoder, bool decisive) {
    return (Junction){decisive, encoder->terms->no, encoder->terms->yes};
}

static void junction_add(const Encoder *encoder, Junction *junction, const Symbol *value, Z3_ast present) {
    const Terms *terms = encoder->terms;
    junction->decided = term_or(terms, junction->decided,
                                term_and(terms, present, symbol_is(encoder, value, junction->decisive)));
    junction->all_other = term_and(terms, junction->all_other, term_implies(terms, present, value->defined));
}

static Symbol junction_value(const Encoder *encoder, const Junction *junction, Z3_ast defined) {
    const Terms *terms = encoder->terms;
    return symbol_boolean(term_and(terms, defined, term_or(terms, junction->decided, junction->all_other)),
                          junction->decisive ? junction->decided : term_not(terms, junction->decided));
}

static Symbol negate(const Encoder *encoder, Symbol value) {
    return symbol_boolean(value.defined, value.term ? term_not(encoder->terms, value.term) : NULL);
}

static Symbol encode_logic(Encoder *encoder, const Expr *expr) {
    Symbol left = encode(encoder, operand(expr, 0));
    if (expr->op == OP_NOT) {
        return negate(encoder, left);
    }
    const Symbol right = encode(encoder, operand(expr, 1));
    if (expr->op == OP_XOR) {
        return negate(encoder, symbol_equal(encoder, &left, &right));
    }
    if (expr->op == OP_IMPLIES) {
        left = negate(encoder, left);
    }
    Junction both = junction(encoder, expr->op != OP_AND);
    junction_add(encoder, &both, &left, encoder->terms->yes);
    junction_add(encoder, &both, &right, encoder->terms->yes);
    return junction_value(encoder, &both, encoder->terms->yes);
}

static Symbol body_for(Encoder *encoder, const Expr *expr, const Symbol *item) {
    encoder->locals[expr->variable] = *item;
    return encode(encoder, operand(expr, 1));
}

static Symbol quantify(Encoder *encoder, const Expr *expr, const Symbol *source) {
    Junction all = junction(encoder, expr->op == OP_EXISTS);
    VEC_EACH (item, &source->items) {
        const Symbol body = body_for(encoder, expr, item);
        junction_add(encoder, &all, &body, item->present);
    }
    return junction_value(encoder, &all, source->defined);
}

static Symbol count_items(const Encoder *encoder, const Symbol *list) {
    const Terms *terms = encoder->terms;
    int64_t certain = 0;
    VEC_EACH (item, &list->items) {
        certain += item->present == terms->yes;
    }
    Z3_ast count = term_integer(terms, certain);
    VEC_EACH (item, &list->items) {
        if (item->present != terms->yes) {
            count = term_add(terms, count, term_count(terms, item->present));
        }
    }
    return (Symbol){.defined = list->defined, .term = count};
}

static Symbol all_differ(Encoder *encoder, const Symbol *list) {
    const Terms *terms = encoder->terms;
    Junction all = junction(encoder, false);
    for (size_t i = 0; i < list->items.count && encoder->work < LIMIT_ENCODING_WORK; i++) {
        const Symbol *item = &list->items.items[i];
        const Symbol alone = symbol_boolean(item->defined, terms->yes);
        junction_add(encoder, &all, &alone, item->present);
        for (const Symbol *earlier = list->items.items; earlier < item; earlier++) {
            const Symbol differ = negate(encoder, symbol_equal(encoder, earlier, item));
            junction_add(encoder, &all, &differ, term_and(terms, earlier->present, item->present));
        }
    }
    return junction_value(encoder, &all, list->defined);
}

static Symbol iterate(Encoder *encoder, const Expr *expr, const Symbol *source) {
    const Terms *terms = encoder->terms;
    Symbol list = {.defined = source->defined};
    VEC_EACH (item, &source->items) {
        const Symbol body = body_for(encoder, expr, item);
        if (expr->op == OP_COLLECT || expr->op == OP_IS_UNIQUE) {
            append(encoder, &list, &body, operand(expr, 1)->type.shape != SHAPE_ONE, item->present);
        } else {
            list.defined = term_and(terms, list.defined, term_implies(terms, item->present, body.defined));
            add_item(encoder, &list, *item,
                     term_and(terms, item->present, symbol_is(encoder, &body, expr->op != OP_REJECT)));
        }
    }
    if (expr->op == OP_ONE) {
        return symbol_boolean(list.defined,
                              term_equal(terms, count_items(encoder, &list).term, term_integer(terms, 1)));
    }
    return expr->op == OP_IS_UNIQUE ? all_differ(encoder, &list) : list;
}

static Symbol includes(Encoder *encoder, const Symbol *source, const Symbol *wanted) {
    Junction any = junction(encoder, true);
    VEC_EACH (item, &source->items) {
        const Symbol equal = symbol_equal(encoder, item, wanted);
        junction_add(encoder, &any, &equal, item->present);
    }
    return junction_value(encoder, &any, term_and(encoder->terms, source->defined, wanted->defined));
}

static Symbol includes_all(Encoder *encoder, const Symbol *source, const Symbol *wanted) {
    Junction all = junction(encoder, false);
    for (size_t i = 0; i < wanted->items.count && encoder->work < LIMIT_ENCODING_WORK; i++) {
        const Symbol found = includes(encoder, source, &wanted->items.items[i]);
        junction_add(encoder, &all, &found, wanted->items.items[i].present);
    }
    return junction_value(encoder, &all, term_and(encoder->terms, source->defined, wanted->defined));
}

static Symbol fold(Encoder *encoder, const Expr *expr, const Symbol *source) {
    const Terms *terms = encoder->terms;
    Z3_ast zero = term_integer(terms, 0);
    Z3_ast has_any = terms->no;
    Symbol result = {.defined = source->defined, .term = zero};
    VEC_EACH (item, &source->items) {
        Z3_ast defined = term_and(terms, result.defined, term_implies(terms, item->present, item->defined));
        if (item->term && expr->op == OP_SUM) {
            result.term = term_add(terms, result.term, term_if(terms, item->present, item->term, zero));
        } else if (item->term) {
            Z3_ast better =
                term_if(terms, has_any, symbol_apply(encoder, expr, &result, item).term, item->term);
            result.term = term_if(terms, item->present, better, result.term);
        }
        result.defined = defined;
        result.scale = scale_merge(encoder->arena, result.scale, item->scale);
        has_any = term_or(terms, has_any, item->present);
    }
    result.defined = expr->op == OP_SUM ? result.defined : term_and(terms, result.defined, has_any);
    return result;
}

static Symbol on_collection(Encoder *encoder, const Expr *expr) {
    const Terms *terms = encoder->terms;
    const Symbol source = encode(encoder, operand(expr, 0));
    const bool takes_value = op_family(expr->op) == FAMILY_QUERY && expr->operands.count > 1;
    const Symbol argument = takes_value ? encode(encoder, operand(expr, 1)) : source;
    Z3_ast has_any = terms->no;
    switch (expr->op) {
    case OP_FOR_ALL:
    case OP_EXISTS:
        return quantify(encoder, expr, &source);
    case OP_SIZE:
        return count_items(encoder, &source);
    case OP_SUM:
    case OP_LEAST:
    case OP_GREATEST:
        return fold(encoder, expr, &source);
    case OP_IS_EMPTY:
    case OP_NOT_EMPTY:
        VEC_EACH (item, &source.items) {
            has_any = term_or(terms, has_any, item->present);
        }
        return symbol_boolean(source.defined, expr->op == OP_IS_EMPTY ? term_not(terms, has_any) : has_any);
    case OP_INCLUDES:
        return includes(encoder, &source, &argument);
    case OP_EXCLUDES:
        return negate(encoder, includes(encoder, &source, &argument));
    case OP_INCLUDES_ALL:
        return includes_all(encoder, &source, &argument);
    case OP_AS_SET:
        return distinct(encoder, &source);
    default:
        return iterate(encoder, expr, &source);
    }
}

static Symbol encode_conditional(Encoder *encoder, const Expr *expr) {
    const Symbol condition = encode(encoder, operand(expr, 0));
    const Symbol left = encode(encoder, operand(expr, 1));
    const Symbol right = encode(encoder, operand(expr, 2));
    Symbol result = symbol_either(encoder, symbol_is(encoder, &condition, true), &left, &right);
    result.defined = term_and(encoder->terms, condition.defined, result.defined);
    return result;
}

static Symbol encode_with_operand(Encoder *encoder, const Expr *expr) {
    const Symbol first = encode(encoder, operand(expr, 0));
    Symbol other = empty_list(encoder);
    switch (expr->op) {
    case OP_CONVERT:
        add_item(encoder, &other, first, first.defined);
        return other;
    case OP_LET:
        return body_for(encoder, expr, &first);
    case OP_IS_UNDEFINED:
        return symbol_boolean(encoder->terms->yes, term_not(encoder->terms, first.defined));
    default:
        other = expr->operands.count > 1 ? encode(encoder, operand(expr, 1)) : first;
        return symbol_apply(encoder, expr, &first, &other);
    }
}

static Symbol on_string(Encoder *encoder, const Expr *expr) {
    Symbol operands[MOST_STRING_OPERANDS] = {0};
    for (size_t i = 0; i < expr->operands.count; i++) {
        operands[i] = encode(encoder, operand(expr, i));
    }
    return symbol_tabulate(encoder, expr, operands);
}

static Symbol on_structure(Encoder *encoder, const Expr *expr) {
    switch (expr->op) {
    case OP_LITERAL:
        return symbol_constant(encoder, expr->literal, expr->type.sort, expr->name);
    case OP_VARIABLE:
        return encoder->locals[expr->variable];
    case OP_MEMBER:
    case OP_PREVIOUS:
        return encode_member(encoder, expr);
    case OP_COLLECTION:
        return encode_collection(encoder, expr);
    case OP_IF:
        return encode_conditional(encoder, expr);
    default:
        return encode_with_operand(encoder, expr);
    }
}

Symbol encode(Encoder *encoder, const Expr *expr) {
    if (++encoder->work > LIMIT_ENCODING_WORK) {
        return undefined(encoder);
    }
    switch (op_family(expr->op)) {
    case FAMILY_STRUCTURE:
        return on_structure(encoder, expr);
    case FAMILY_LOGIC:
        return encode_logic(encoder, expr);
    case FAMILY_COMPARISON:
    case FAMILY_ARITHMETIC:
        return encode_with_operand(encoder, expr);
    case FAMILY_STRING:
        return on_string(encoder, expr);
    default:
        return on_collection(encoder, expr);
    }
}

void encode_begin(Encoder *encoder, const Formula *formula, const Entity *self) {
    encoder->locals = ARENA_ARRAY(encoder->arena, Symbol, formula->variables);
    encoder->locals[0] = symbol_constant(encoder, value_entity(self), SORT_ENTITY, STR_NONE);
}

static bool is_made_from_variable(Encoder *encoder, Field field) {
    const Fields sources = field_sources(encoder->arena, field);
    VEC_EACH (source, &sources) {
        if (variable_of(encoder, *source) || is_made_from_variable(encoder, *source)) {
            return true;
        }
    }
    return false;
}

/* The first of its computed value, its fallback and its default that is defined. */
static Symbol encode_derived(Encoder *encoder, Field field) {
    const Attribute *attribute = field.attribute;
    const Sort sort = attribute->member.type.sort;
    Symbol result =
        symbol_constant(encoder, value_parse(attribute->default_text, sort), sort, attribute->default_text);
    const Field fallback = field_fallback(field);
    if (fallback.entity) {
        const Symbol value = fallback.attribute->member.type.sort == sort
                                 ? encode_field(encoder, fallback)
                                 : symbol_constant(encoder, field_value(field), sort, field_text(field));
        result = symbol_either(encoder, value.defined, &value, &result);
    }
    if (field_is_computed(field)) {
        Symbol *outer = encoder->locals;
        encode_begin(encoder, attribute->compute, field.entity);
        const Symbol value = encode(encoder, attribute->compute->root);
        encoder->locals = outer;
        result = symbol_either(encoder, value.defined, &value, &result);
    }
    return result;
}

Symbol encode_field(Encoder *encoder, Field field) {
    if (field_origin(field).attribute->member.type.sort == field.attribute->member.type.sort) {
        field = field_origin(field);
    }
    const Symbol own = symbol_of_field(encoder, field);
    if (!is_made_from_variable(encoder, field)) {
        return own;
    }
    const Symbol derived = encode_derived(encoder, field);
    Variable *variable = variable_of(encoder, field);
    if (!variable) {
        return derived;
    }
    variable->is_derived = true;
    return symbol_either(encoder, variable->changed, &own, &derived);
}
