/* From violations to the role graph, its scopes and their groups. */
#include "adjust/plan.h"

#include "adjust/anchors.h"
#include "adjust/derived.h"

size_t index_in(const Map *indexes, const void *key) {
    const size_t *index = map_get(indexes, KEY_OF(key));
    return index ? *index : SIZE_MAX;
}

void index_put(Arena *arena, Map *indexes, const void *key, size_t index) {
    *MAP_ENSURE(arena, indexes, KEY_OF(key), size_t) = index;
}

size_t problem_add_constraint(Problem *problem, Instance *instance) {
    Arena *arena = problem->validation->arena;
    size_t index = index_in(&problem->constraint_indexes, instance);
    if (index == SIZE_MAX) {
        index = problem->constraints.count;
        index_put(arena, &problem->constraint_indexes, instance, index);
        VEC_PUSH(arena, &problem->constraints, instance);
        VEC_PUSH(arena, &problem->graph.constraints, (GraphNode){0});
    }
    return index;
}

size_t problem_add_cell(Problem *problem, const Use *use) {
    Arena *arena = problem->validation->arena;
    size_t index = index_in(&problem->cell_indexes, use->cell);
    if (index == SIZE_MAX) {
        index = problem->cells.count;
        index_put(arena, &problem->cell_indexes, use->cell, index);
        VEC_PUSH(arena, &problem->cells, *use);
        VEC_PUSH(arena, &problem->graph.cells,
                 (GraphNode){.anchor = anchor_of(problem->validation->model, use->field)});
    }
    return index;
}

typedef struct Exploration {
    Problem *problem;
    Strategy strategy;
    Map expanded;
} Exploration;

static bool may_follow(const Use *use) {
    return use->role != ROLE_LEADER && cell_is_editable(use->cell);
}

static bool is_by_followers(const Instance *instance) {
    return instance->standing == STANDING_VIOLATED && instance->infringement == BY_FOLLOWERS;
}

static void expand(Exploration *exploration, Instance *instance) {
    Problem *problem = exploration->problem;
    problem_add_constraint(problem, instance);
    if (!map_add(problem->validation->arena, &exploration->expanded, KEY_OF(instance))) {
        return;
    }
    VEC_EACH (use, &instance->uses) {
        if (may_follow(use)) {
            problem_add_cell(problem, use);
        }
    }
}

static bool is_compelling(Validation *validation, const Instance *instance, const Cell *cell) {
    const Uses uses = instance_all_uses(validation, instance);
    VEC_EACH (use, &uses) {
        if (use->cell == cell) {
            return use->role != ROLE_FOLLOWER;
        }
    }
    return false;
}

static bool may_be_inserted(const RuleSet *rules, const Attribute *attribute) {
    VEC_EACH (rule, &rules->rules) {
        for (size_t i = 0; (*rule)->constraint && i < (*rule)->constraint->roles.count; i++) {
            const RoleSpec *spec = &(*rule)->constraint->roles.items[i];
            if (spec->role != ROLE_LEADER && spec->entities->root->type.class == &attribute->owner->class &&
                (!spec->attribute || spec->attribute == attribute)) {
                return true;
            }
        }
    }
    return false;
}

/* A comparison with a limit that is not set holds whatever else changes, so it need not tie scopes together.
 */
static bool is_vacuous(const Problem *problem, const Instance *instance) {
    const Expr *root = instance->rule->constraint ? instance->rule->constraint->invariant->root : NULL;
    for (size_t i = 0; root && root->op >= OP_EQUAL && root->op <= OP_AT_LEAST && i < root->operands.count;
         i++) {
        const Expr *side = operand(root, i);
        const Attribute *attribute = side->op == OP_MEMBER && side->member->kind == MEMBER_ATTRIBUTE &&
                                             operand(side, 0)->op == OP_VARIABLE
                                         ? side->member->definition
                                         : NULL;
        if (attribute && !field_text((Field){instance->entity, attribute}).data &&
            !may_be_inserted(problem->validation->model->rules, attribute)) {
            return true;
        }
    }
    return false;
}

/* Adds every cell that a violation can compel, and every instance that reads one. */
static void explore(Exploration *exploration) {
    Problem *problem = exploration->problem;
    for (size_t i = 0; i < problem->cells.count; i++) {
        Cell *cell = problem->cells.items[i].cell;
        const Instances readers = cell_all_readers(problem->validation, cell);
        VEC_EACH (reader, &readers) {
            if ((exploration->strategy == STRATEGY_PAPER && is_by_followers(*reader)) ||
                is_vacuous(problem, *reader)) {
                continue;
            }
            problem_add_constraint(problem, *reader);
            if (!map_get(&exploration->expanded, KEY_OF(*reader)) &&
                is_compelling(problem->validation, *reader, cell)) {
                expand(exploration, *reader);
            }
        }
    }
    for (size_t i = 0; i < problem->constraints.count; i++) {
        const Uses uses = instance_all_uses(problem->validation, problem->constraints.items[i]);
        VEC_EACH (use, &uses) {
            const size_t node = index_in(&problem->cell_indexes, use->cell);
            if (node != SIZE_MAX) {
                role_graph_connect(problem->validation->arena, &problem->graph, node, i, use->role);
            }
        }
    }
}

static bool has_scope(const Instance *violation) {
    bool has_follower = false;
    VEC_EACH (use, &violation->uses) {
        has_follower |= may_follow(use);
    }
    return violation->is_error && !is_by_followers(violation) && has_follower &&
           (violation->rule->constraint || violation->requirement.count);
}

/* A violation that has no scope of its own joins the group whose cells it reads. */
static void add_group(Plan *plan, const Group *group) {
    Arena *arena = plan->problem.validation->arena;
    GroupPlan added = {.group = *group};
    added.group.violated = (Indexes){0};
    VEC_EACH (constraint, &group->constraints) {
        Instance *instance = plan->problem.constraints.items[*constraint];
        if (instance->standing == STANDING_VIOLATED) {
            VEC_PUSH(arena, &added.group.violated, *constraint);
            VEC_PUSH(arena, &added.violations, instance);
            index_put(arena, &plan->group_indexes, instance, plan->groups.count);
        }
    }
    VEC_PUSH(arena, &plan->groups, added);
}

static Repair removal_of(const Instance *violation) {
    const bool is_own = violation->place.entity == violation->entity;
    return (Repair){.field = {violation->entity, is_own ? violation->place.attribute : NULL}};
}

static void add_lone_repair(Plan *plan, Instance *violation, Repair repair) {
    Arena *arena = plan->problem.validation->arena;
    GroupPlan added = {.attempt = {ANSWER_YES, TECHNIQUE_FORCED, {0}}, .is_minimal = true};
    VEC_PUSH(arena, &added.violations, violation);
    VEC_PUSH(arena, &added.repairs, repair);
    index_put(arena, &plan->group_indexes, violation, plan->groups.count);
    VEC_PUSH(arena, &plan->groups, added);
}

Plan *plan_new(Validation *validation, Strategy strategy) {
    Arena *arena = validation->arena;
    Plan *plan = ARENA_NEW(arena, Plan);
    Problem *problem = &plan->problem;
    problem->validation = validation;
    Exploration exploration = {.problem = problem, .strategy = strategy};
    VEC_EACH (violation, &validation->violations) {
        if (has_scope(*violation)) {
            expand(&exploration, *violation);
        }
    }
    const size_t count = problem->constraints.count;
    explore(&exploration);
    PropagationScope *scopes = ARENA_ARRAY(arena, PropagationScope, count + 1);
    for (size_t i = 0; i < count; i++) {
        scopes[i] = propagation_scope(arena, &problem->graph, i);
    }
    const GroupSet groups = group_overlapping_scopes(arena, &problem->graph, scopes, count);
    VEC_EACH (group, &groups) {
        add_group(plan, group);
    }
    VEC_EACH (violation, &validation->violations) {
        if ((*violation)->wants_removal && (*violation)->is_error) {
            add_lone_repair(plan, *violation, removal_of(*violation));
        } else if ((*violation)->new_item.text.data && (*violation)->remedy == REMEDY_EDIT) {
            const NewItem *item = &(*violation)->new_item;
            add_lone_repair(plan, *violation, (Repair){.field = item->beside, .text = item->text});
        }
    }
    return plan;
}
