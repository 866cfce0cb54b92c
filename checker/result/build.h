/* Makes the Result that reporters read. The model's arena owns it. */
#ifndef KNOCKON_RESULT_BUILD_H
#define KNOCKON_RESULT_BUILD_H

#include "result/explain.h"

typedef struct BuildOptions {
    bool wants_graph;
    bool is_partial;    /* the patch is wanted even when some error has no repair */
    bool is_for_review; /* the reader is not the change's author */
} BuildOptions;

Result *result_of_plan(const Plan *plan, const BuildOptions *options);

/* What would have to follow the values on a line of a file of the head. NULL when there is no such line. */
Result *result_of_impact(Validation *validation, Str path, uint32_t line);

/* The rest is shared by the parts of the builder. */
typedef struct Builder {
    Arena *arena;
    Result *result;
    Locator locator;
    RuleInfo **rule_infos;
} Builder;

Builder builder_new(Model *model);
const RuleInfo *builder_rule(Builder *builder, const Rule *rule);
void build_graph(Builder *builder, const Plan *plan);

static inline EdgeRole edge_role(Role role) {
    return role == ROLE_LEADER ? EDGE_LEADER : role == ROLE_FOLLOWER ? EDGE_FOLLOWER : EDGE_PEER;
}

#endif
