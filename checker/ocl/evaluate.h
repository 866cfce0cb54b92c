/* The plain evaluator. It has the last word on whether a rule holds, also after the solver has spoken. */
#ifndef KNOCKON_OCL_EVALUATE_H
#define KNOCKON_OCL_EVALUATE_H

#include "ocl/evaluator.h"

/* A condition or a number leaves nothing in the evaluator's scratch. */
Value evaluate(Evaluator *evaluator, const Formula *formula, Value self);
/* One part of a formula, given the values of all of the formula's variables. */
Value evaluate_part(Evaluator *evaluator, const Expr *expr, Value *variables);

#endif
