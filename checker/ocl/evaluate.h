/* The plain evaluator. It has the last word on whether a rule holds, also after the solver has spoken. */
#ifndef KNOCKON_OCL_EVALUATE_H
#define KNOCKON_OCL_EVALUATE_H

#include "ocl/evaluator.h"

/* A condition or a number leaves nothing in the evaluator's scratch. */
Value evaluate(Evaluator *evaluator, const Formula *formula, Value self);

#endif
