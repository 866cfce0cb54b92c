/* The cells of one group, for the ways to solve it that need no Z3. */
#ifndef KNOCKON_ADJUST_MEMBERS_H
#define KNOCKON_ADJUST_MEMBERS_H

#include "adjust/plan.h"

typedef struct Members {
    const Problem *problem;
    const Group *group;
    Map cells;
} Members;

/* The model's arena owns the result. */
Members group_members(const Problem *problem, const Group *group);
bool members_hold(const Members *members, const Cell *cell);
/* Whether some instance reads a member through a `fallback` or a `compute`, which an overlay does not follow.
 */
bool members_have_heirs(const Members *members);
bool members_share_an_anchor(const Members *members);

#endif
