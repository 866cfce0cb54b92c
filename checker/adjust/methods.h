/* The paper's Algorithms 2 to 4, over any solver. */
#ifndef KNOCKON_ADJUST_METHODS_H
#define KNOCKON_ADJUST_METHODS_H

#include "adjust/scope.h"

typedef enum Answer { ANSWER_NO, ANSWER_YES, ANSWER_UNKNOWN } Answer;

/* The paper's Solve: can these constraints hold when only these cells change? */
typedef Answer Solve(void *context, const Indexes *constraints, const Indexes *cells);

typedef struct Solving {
    Arena *arena;
    const RoleGraph *graph;
    Solve *solve;
    void *context;
} Solving;

typedef enum Technique {
    TECHNIQUE_FORCED,
    TECHNIQUE_INCREMENTAL,
    TECHNIQUE_BONDED,
    TECHNIQUE_WHOLE
} Technique;

/* After a yes, the last call of Solve was the one that found the solution. */
typedef struct Attempt {
    Answer answer;
    Technique technique;
    Indexes cells; /* that it was free to change */
} Attempt;

/* Algorithm 2, for a group with one scope. */
Attempt depth_first_incremental_propagation(const Solving *solving, const Group *group);
/* Algorithm 3, for a group with several. */
Attempt path_bonding(const Solving *solving, const Group *group);
/* One turn of Algorithm 4's loop over the groups. */
Attempt solve_group(const Solving *solving, const Group *group);

#endif
