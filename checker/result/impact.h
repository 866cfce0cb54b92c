/* The tree of what would have to follow a value: its propagation scope, before any change. */
#ifndef KNOCKON_RESULT_IMPACT_H
#define KNOCKON_RESULT_IMPACT_H

#include "result/result.h"
#include "support/text.h"
#include "validate/validation.h"

/* What would have to follow the values on a line of a file of the head. A column other than 0 picks
 * the values that stand there. NULL when there are none. */
Result *result_of_impact(Validation *validation, Str path, TextPosition at);

#endif
