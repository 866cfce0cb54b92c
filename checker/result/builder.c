#include "result/builder.h"

Builder builder_new(Model *model) {
    Arena *arena = model->arena;
    return (Builder){arena,
                     ARENA_NEW(arena, Result),
                     {.model = model},
                     ARENA_ARRAY(arena, RuleInfo *, model->rules->rules.count)};
}

const RuleInfo *builder_rule(Builder *builder, const Rule *rule) {
    RuleInfo **info = &builder->rule_infos[rule->index];
    if (!*info) {
        *info = arena_copy(builder->arena, &(RuleInfo){rule->id, rule->reason}, sizeof(RuleInfo));
        VEC_PUSH(builder->arena, &builder->result->rules, *info);
    }
    return *info;
}
