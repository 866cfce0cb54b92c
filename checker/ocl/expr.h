/* OCL expressions: the tree that the parser builds and the checker completes. */
#ifndef KNOCKON_OCL_EXPR_H
#define KNOCKON_OCL_EXPR_H

#include "ocl/op.h"
#include "ocl/schema.h"
#include "support/regex.h"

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
    bool has_arrow, has_pre;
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
    Routes reads;    /* everything that it can look at, each after the route that leads there */
    Routes results;  /* where its value can come from */
    bool reads_base; /* with @pre. Its routes are among the others, as if it read the head. */
} Formula;

/* The first mistake in an expression. */
typedef struct OclProblem {
    Str message;
    size_t offset;
    void *context; /* of the definition whose text holds it; NULL for the expression's own */
} OclProblem;

static inline const Expr *operand(const Expr *expr, size_t index) {
    return expr->operands.items[index];
}

#endif
