/* The tree of what would have to follow a value: its propagation scope, before any change. */
#ifndef KNOCKON_RESULT_IMPACT_H
#define KNOCKON_RESULT_IMPACT_H

#include "result/result.h"
#include "validate/validation.h"

/* What would have to follow the values on a line of a file of the head. NULL when there is no such line. */
Result *result_of_impact(Validation *validation, Str path, uint32_t line);

#endif
