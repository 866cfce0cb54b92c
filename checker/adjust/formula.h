/* Instances and bounds as Z3 formulas. Each gives NULL when it is too large. */
#ifndef KNOCKON_ADJUST_FORMULA_H
#define KNOCKON_ADJUST_FORMULA_H

#include "adjust/bound.h"
#include "adjust/symbol.h"

/* True exactly when instance_holds would be. */
Z3_ast instance_formula(Encoder *encoder, const Instance *instance);
/* True exactly when bounds_allow would be. */
Z3_ast bound_formula(Encoder *encoder, const Bound *bound);

#endif
