/* Most repairs only copy a new name or number along links. Every such edit is needed, so the set is minimal.
 */
#ifndef KNOCKON_ADJUST_FORCE_H
#define KNOCKON_ADJUST_FORCE_H

#include "adjust/members.h"

/* Solves a group in which links leave no choice, without Z3. False when they do, or when that does not settle
 * it. */
bool solve_by_force(const Members *members, GroupPlan *plan);

#endif
