/* What adjustment works out: groups of violations, and the verified edits that repair each. The model's arena
 * owns it. */
#ifndef KNOCKON_ADJUST_PLAN_H
#define KNOCKON_ADJUST_PLAN_H

#include "adjust/bound.h"
#include "adjust/methods.h"
#include "adjust/repair.h"

/* The role graph, with what its nodes stand for. */
typedef struct Problem {
    Validation *validation;
    RoleGraph graph;
    VEC(Use) cells;
    Instances constraints;
    Map cell_indexes, constraint_indexes; /* by cell and by instance */
} Problem;

typedef struct GroupPlan {
    Group group; /* empty for a removal */
    Instances violations;
    Attempt attempt; /* its answer is whether the group has a repair */
    bool is_minimal;
    Repairs repairs;

    Instances conflict;   /* a few instances that cannot all hold */
    Indexes bounded;      /* the cells whose bounds take part in that */
    Bounds passed_bounds; /* and the constraints' bounds that do */
    Str refusal;          /* why a solution was found and not used */
} GroupPlan;

typedef struct EditedFile {
    ModelFile *file;
    Str bytes;
} EditedFile;

typedef struct Plan {
    Problem problem;
    VEC(GroupPlan) groups;
    Map group_indexes; /* by violation; one without a group has no repair */
    VEC(EditedFile) files;
    Validation *completed;      /* of the change with the edits made; NULL without any */
    const Instance *stopped_at; /* the rejection that ended a fail-fast run */
} Plan;

typedef enum Strategy { STRATEGY_MINIMAL, STRATEGY_PAPER } Strategy;

typedef struct AdjustOptions {
    Strategy strategy;
    bool fail_fast;
    double timeout; /* in seconds, for all groups together */
} AdjustOptions;

/* Finds the scopes and groups, and solves nothing yet. */
Plan *plan_new(Validation *validation, Strategy strategy);
/* Makes the edits in memory and validates the outcome again. A group that fails this loses its repairs. */
bool plan_verify(Plan *plan);

/* SIZE_MAX when it is not there. */
size_t index_in(const Map *indexes, const void *key);
void index_put(Arena *arena, Map *indexes, const void *key, size_t index);

/* Each gives the node, which it adds when it is new. */
size_t problem_add_cell(Problem *problem, const Use *use);
size_t problem_add_constraint(Problem *problem, Instance *instance);

#endif
