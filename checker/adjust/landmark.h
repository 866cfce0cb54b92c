/* A shortcut for the commonest numeric repair: one value that is only ever compared, as in `request <=
 * limit`.
 *
 * Whether the rules hold then changes only at the values that it is compared with, its landmarks. The plain
 * evaluator tries those, nearest first, and the gaps between them. */
#ifndef KNOCKON_ADJUST_LANDMARK_H
#define KNOCKON_ADJUST_LANDMARK_H

#include "adjust/members.h"

/* True when the nearest value that fits is a landmark. Every other outcome is left to Z3. */
bool solve_at_landmark(const Members *members, GroupPlan *plan);

#endif
