/* A shortcut for large budgets, such as a quota over hundreds of workloads, where Z3 would need a pigeonhole
 * proof.
 *
 * It applies to a violated "sum <= limit" in which the sum is made of non-negative values by adding and
 * multiplying. Lowering several values then saves no more than lowering each alone, which bounds the number
 * of edits from below. */
#ifndef KNOCKON_ADJUST_BUDGET_H
#define KNOCKON_ADJUST_BUDGET_H

#include "adjust/members.h"

typedef struct BudgetBound {
    size_t least_edits;    /* 0 when no violation of the group is a budget */
    Instance *unreachable; /* a budget that not even the lowest values meet */
    Indexes floored;       /* the cells whose own `min` keeps it out of reach */
    Bounds floors;         /* the bounds that do */
    Indexes best_savers;   /* the cells that a solution with the fewest edits would change */
    Indexes one_in_each;   /* the best cell of each term of the sums, which keeps the problem linear */
} BudgetBound;

/* No member may have heirs or share an anchor. */
BudgetBound budget_bound(const Members *members);

#endif
