/* How far the repair of one group may go. */
#ifndef KNOCKON_ADJUST_BOUNDS_H
#define KNOCKON_ADJUST_BOUNDS_H

#include "adjust/members.h"

/* Those of the instances that ask for edits: the violated ones, and those in which a member leads. The
 * model's arena owns the result. */
Bounds group_bounds(const Members *members);

/* For a bound that has a use. */
bool bound_allows(const Bound *bound, Value value);
/* Whether the plain evaluator finds these repairs within all of the bounds. */
bool bounds_allow(Validation *validation, const Bounds *bounds, const Repairs *repairs);

#endif
