/* Algorithm 4's loop over the groups. */
#ifndef KNOCKON_ADJUST_SOLVE_H
#define KNOCKON_ADJUST_SOLVE_H

#include "adjust/plan.h"

struct Solver;

/* Both fail when Z3 cannot be loaded or a limit is passed. The second is for a caller that keeps Z3 running
 * between plans. */
bool plan_solve(Plan *plan, const AdjustOptions *options);
bool plan_solve_with(Plan *plan, const AdjustOptions *options, struct Solver *solver);

#endif
