/* What the parts that fill a Result share. The model's arena owns everything. */
#ifndef KNOCKON_RESULT_BUILDER_H
#define KNOCKON_RESULT_BUILDER_H

#include "result/locate.h"

typedef struct Builder {
    Arena *arena;
    Result *result;
    Locator locator;
    RuleInfo **rule_infos;
} Builder;

Builder builder_new(Model *model);
const RuleInfo *builder_rule(Builder *builder, const Rule *rule);

static inline EdgeRole edge_role(Role role) {
    return role == ROLE_LEADER ? EDGE_LEADER : role == ROLE_FOLLOWER ? EDGE_FOLLOWER : EDGE_PEER;
}

#endif
