/* What an evaluation works with, and the limits that it counts against. */
#ifndef KNOCKON_OCL_EVALUATOR_H
#define KNOCKON_OCL_EVALUATOR_H

#include "ocl/expr.h"

/* An attribute's value, or where a navigation leads. A list may be allocated in `scratch`, which can be gone
 * before the evaluation ends. */
typedef Value MemberReader(void *context, Arena *scratch, const Entity *entity, const Member *member);

typedef struct Evaluator {
    Arena *scratch; /* owns the results */
    MemberReader *read;
    MemberReader *read_previous; /* for @pre; may be NULL where only local formulas are evaluated */
    void *context;
    Matcher *matcher;
    size_t steps;          /* taken so far, over all evaluations */
    const char *failure;   /* which limit was passed; results mean nothing once it is set */
    const Node *duplicate; /* a repeated key that was read in a raw value */
} Evaluator;

/* Both are false once the evaluator has a failure. */
bool evaluator_spend(Evaluator *evaluator, size_t steps);
bool evaluator_can_hold(Evaluator *evaluator, Value value);

#endif
