/* The operations on strings. Positions count characters, from 1. */
#ifndef KNOCKON_OCL_STRING_OPERATIONS_H
#define KNOCKON_OCL_STRING_OPERATIONS_H

#include "ocl/evaluator.h"

enum { MOST_STRING_OPERANDS = 3 };

/* `operands` has a defined value for each of the expression's. The result may borrow from them. */
Value evaluate_on_string(Evaluator *evaluator, const Expr *expr, const Value *operands);

#endif
