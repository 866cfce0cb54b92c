#include "ocl/schema.h"

#include "support/map.h"
#include "yaml/scalar.h"

Sort sort_wider(Sort left, Sort right) {
    static const Sort NARROW[] = {SORT_NULL, SORT_INTEGER, SORT_REAL, SORT_BYTES};
    for (size_t i = 0; i < COUNT_OF(NARROW); i++) {
        if (left == NARROW[i] || right == NARROW[i]) {
            return left == NARROW[i] ? right : left;
        }
    }
    return left;
}

const char *sort_name(Sort sort) {
    static const char *const NAMES[] = {
        [SORT_NULL] = "null",    [SORT_BOOLEAN] = "boolean",   [SORT_INTEGER] = "integer",
        [SORT_REAL] = "real",    [SORT_QUANTITY] = "quantity", [SORT_DURATION] = "duration",
        [SORT_BYTES] = "bytes",  [SORT_STRING] = "string",     [SORT_ENTITY] = "entity",
        [SORT_RAW] = "raw value"};
    return NAMES[sort];
}

NumberKind sort_number_kind(Sort sort) {
    switch (sort) {
    case SORT_INTEGER:
        return NUMBER_INTEGER;
    case SORT_QUANTITY:
        return NUMBER_QUANTITY;
    case SORT_DURATION:
        return NUMBER_DURATION;
    case SORT_BYTES:
        return NUMBER_BYTES;
    default:
        return NUMBER_REAL;
    }
}

Str type_describe(Arena *arena, OclType type) {
    const Str name = type.class ? type.class->name : str_from(sort_name(type.sort));
    return type.shape == SHAPE_ONE ? name : str_format(arena, "a collection of %.*s", STR_ARG(name));
}

const Member *class_member(const Class *class, Str name) {
    VEC_EACH (member, &class->members) {
        if (str_equal((*member)->name, name)) {
            return *member;
        }
    }
    return NULL;
}

bool class_lies_in(const Class *class, const Class *ancestor) {
    VEC_EACH (other, &class->ancestors) {
        if (*other == ancestor) {
            return true;
        }
    }
    return false;
}

Value value_parse(Str text, Sort sort) {
    bool boolean = false;
    WrittenNumber written;
    if (!text.data) {
        return (Value){0};
    }
    if (sort == SORT_STRING) {
        return (Value){.kind = VALUE_STRING, .text = text};
    }
    if (sort == SORT_BOOLEAN) {
        return scalar_boolean(text, &boolean) ? value_boolean(boolean) : (Value){0};
    }
    return sort_is_number(sort) && number_parse(text, sort_number_kind(sort), &written)
               ? (Value){.kind = VALUE_NUMBER, .number = written.value}
               : (Value){0};
}

int value_compare(Value left, Value right) {
    switch (left.kind) {
    case VALUE_BOOLEAN:
        return ORDER_OF(left.boolean, right.boolean);
    case VALUE_NUMBER:
        return number_compare(left.number, right.number);
    case VALUE_STRING:
        return str_compare(left.text, right.text);
    case VALUE_ENTITY:
        return ORDER_OF((uintptr_t)left.entity, (uintptr_t)right.entity);
    default:
        return 0;
    }
}

bool value_equal(Value left, Value right) {
    return left.kind == right.kind &&
           (left.kind == VALUE_STRING ? str_equal(left.text, right.text) : value_compare(left, right) == 0);
}

Str value_key(const Value *value) {
    switch (value->kind) {
    case VALUE_STRING:
        return value->text;
    case VALUE_NUMBER:
        return KEY_OF(value->number);
    case VALUE_BOOLEAN:
        return KEY_OF(value->boolean);
    default:
        return KEY_OF(value->entity);
    }
}
