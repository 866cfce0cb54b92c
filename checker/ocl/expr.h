/* OCL expressions: the tree that the parser builds and the checker completes. */
#ifndef KNOCKON_OCL_EXPR_H
#define KNOCKON_OCL_EXPR_H

#include "ocl/schema.h"
#include "support/regex.h"

typedef enum Op {
    /* The checker replaces these three. */
    OP_NAME,
    OP_PROPERTY,
    OP_CALL,

    OP_LITERAL,
    OP_VARIABLE,
    OP_MEMBER, /* of its operand, or of each item of it; without an operand, allInstances() */
    OP_RAW_KEY,
    OP_CONVERT, /* a raw value to a sort, or one value to a collection */
    OP_COLLECTION,
    OP_IF,
    OP_LET,
    OP_IS_UNDEFINED,

    OP_NOT,
    OP_AND,
    OP_OR,
    OP_XOR,
    OP_IMPLIES,

    OP_EQUAL,
    OP_UNEQUAL,
    OP_LESS,
    OP_AT_MOST,
    OP_GREATER,
    OP_AT_LEAST,

    OP_NEGATE,
    OP_ABS,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_DIV,
    OP_MOD,
    OP_MIN,
    OP_MAX,

    OP_LENGTH,
    OP_CONCAT,
    OP_STARTS_WITH,
    OP_ENDS_WITH,
    OP_MATCHES,

    OP_FOR_ALL,
    OP_EXISTS,
    OP_ONE,
    OP_SELECT,
    OP_REJECT,
    OP_COLLECT,
    OP_IS_UNIQUE,

    OP_SIZE,
    OP_SUM,
    OP_LEAST,
    OP_GREATEST,
    OP_IS_EMPTY,
    OP_NOT_EMPTY,
    OP_INCLUDES,
    OP_EXCLUDES,
    OP_INCLUDES_ALL,
    OP_AS_SET,
} Op;

typedef struct Declaration {
    Str name, type_name;
    size_t offset;
} Declaration;

typedef struct Expr Expr;
struct Expr {
    Op op;
    size_t offset; /* of its token */
    size_t height;
    Str name;
    bool has_arrow;
    VEC(Declaration) declarations;
    VEC(Expr *) operands; /* a call's source comes first */
    OclType type;
    Value literal;
    const Member *member;
    size_t variable; /* that it reads or binds; 0 is self */
    const Regex *regex;
};

/* A way from self, one member after another. NULL is self. */
typedef struct Route {
    const Member *step;
    const struct Route *before;
} Route;

typedef VEC(const Route *) Routes;

/* A checked expression. */
typedef struct Formula {
    Str text;
    const Expr *root;
    size_t variables;
    Routes reads;   /* everything that it can look at, each after the route that leads there */
    Routes results; /* where its value can come from */
} Formula;

/* The first mistake in an expression. */
typedef struct OclProblem {
    Str message;
    size_t offset;
} OclProblem;

/* Finds a class by name, or gives NULL and a hint to end the message with. */
typedef const Class *ClassFinder(void *context, Str name, Str *hint);

typedef struct OclScope {
    const Class *self; /* NULL for a raw value */
    bool is_local;     /* only the entity's own attributes and those of its enclosing ones are known yet */
    bool is_condition; /* the value must be a boolean */
    ClassFinder *find_class;
    void *context;
} OclScope;

/* Both give NULL and fill in `problem` on a mistake. The arena owns the result, which borrows `text`. */
Expr *ocl_parse(Arena *arena, Str text, OclProblem *problem);
const Formula *ocl_compile(Arena *arena, Str text, const OclScope *scope, OclProblem *problem);

static inline const Expr *operand(const Expr *expr, size_t index) {
    return expr->operands.items[index];
}

#endif
