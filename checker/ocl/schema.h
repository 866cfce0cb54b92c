/* What expressions can talk about: sorts of values, classes of entities and their members. */
#ifndef KNOCKON_OCL_SCHEMA_H
#define KNOCKON_OCL_SCHEMA_H

#include "support/number.h"
#include "yaml/tree.h"

/* A raw value is a piece of a document, which takes its sort from how it is used. */
typedef enum Sort {
    SORT_NULL,
    SORT_BOOLEAN,
    SORT_INTEGER,
    SORT_REAL,
    SORT_QUANTITY,
    SORT_DURATION,
    SORT_BYTES,
    SORT_STRING,
    SORT_ENTITY,
    SORT_RAW,
} Sort;

typedef enum Shape { SHAPE_ONE, SHAPE_SET, SHAPE_SEQUENCE } Shape;

typedef struct Class Class;

typedef struct OclType {
    Sort sort;
    Shape shape;
    const Class *class;
} OclType;

typedef enum MemberKind {
    MEMBER_ATTRIBUTE,
    MEMBER_LINK,
    MEMBER_INVERSE,
    MEMBER_ENCLOSING,
    MEMBER_NESTED,
    MEMBER_ALL,
} MemberKind;

typedef struct Member {
    MemberKind kind;
    Str name;
    OclType type;
    const Class *owner;
    const void *definition; /* the model's attribute or link */
    bool is_users;          /* their rule files define it, and not a pack */
} Member;

struct Class {
    Str name;
    Str noun; /* what reports call one of its entities */
    VEC(const Member *) members;
    VEC(const Class *) ancestors; /* every class that one of these can be nested in */
};

typedef enum ValueKind {
    VALUE_UNDEFINED,
    VALUE_BOOLEAN,
    VALUE_NUMBER,
    VALUE_STRING,
    VALUE_ENTITY,
    VALUE_RAW,
    VALUE_LIST,
} ValueKind;

typedef struct Entity Entity;

/* The zero value is undefined. */
typedef struct Value {
    ValueKind kind;
    union {
        bool boolean;
        Number number;
        Str text;
        const Entity *entity;
        const Node *raw;
        struct {
            const struct Value *items;
            size_t count;
        } list;
    };
} Value;

static inline bool sort_has_unit(Sort sort) {
    return sort == SORT_QUANTITY || sort == SORT_DURATION || sort == SORT_BYTES;
}

static inline bool sort_is_number(Sort sort) {
    return sort == SORT_INTEGER || sort == SORT_REAL || sort_has_unit(sort);
}

static inline Value value_boolean(bool boolean) {
    return (Value){.kind = VALUE_BOOLEAN, .boolean = boolean};
}

static inline bool value_is(Value value, bool boolean) {
    return value.kind == VALUE_BOOLEAN && value.boolean == boolean;
}

/* Of two sorts that go together, the one that holds the values of both. */
Sort sort_wider(Sort left, Sort right);
const char *sort_name(Sort sort);
NumberKind sort_number_kind(Sort sort);
Str type_describe(Arena *arena, OclType type);

const Member *class_member(const Class *class, Str name);
bool class_lies_in(const Class *class, const Class *ancestor);

/* Undefined when the text is not of that sort. */
Value value_parse(Str text, Sort sort);
/* Orders two defined values of one kind. Entities have an order that must not reach any output. */
int value_compare(Value left, Value right);
bool value_equal(Value left, Value right);
/* Bytes that are equal for equal values of one kind. They borrow from `value`. */
Str value_key(const Value *value);

#endif
