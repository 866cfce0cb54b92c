/* The operators on single values. */
#ifndef KNOCKON_OCL_OPERATORS_H
#define KNOCKON_OCL_OPERATORS_H

#include "ocl/evaluator.h"

/* Applies a comparison or an operator of numbers to defined values. A unary one takes its operand twice. */
Value evaluate_operator(Evaluator *evaluator, const Expr *expr, Value left, Value right);

#endif
