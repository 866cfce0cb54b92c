/* The plain evaluator. It has the last word on whether a rule holds, also after the solver has spoken. */
#ifndef KNOCKON_OCL_EVALUATE_H
#define KNOCKON_OCL_EVALUATE_H

#include "ocl/expr.h"

/* An attribute's value, or where a navigation leads. A list may be allocated in `scratch`. */
typedef Value MemberReader(void *context, Arena *scratch, const Entity *entity, const Member *member);

typedef struct Evaluator {
    Arena *scratch; /* owns the results */
    MemberReader *read;
    void *context;
    Matcher *matcher;
    size_t steps;          /* taken so far, over all evaluations */
    const char *failure;   /* which limit was passed; results mean nothing once it is set */
    const Node *duplicate; /* a repeated key that was read in a raw value */
} Evaluator;

Value evaluate(Evaluator *evaluator, const Formula *formula, Value self);

/* Applies an operator of comparisons, numbers or strings to defined values. */
Value evaluate_operator(Evaluator *evaluator, const Expr *expr, Value left, Value right);

#endif
