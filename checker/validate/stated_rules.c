#include "validate/stated_rules.h"

#include "links/copies.h"
#include "links/linker.h"
#include "links/pointer/steps.h"
#include "support/limits.h"
#include "validate/causes.h"
#include "validate/deployed.h"
#include "validate/footprint.h"
#include "validate/judge.h"
#include "validate/touch.h"

typedef struct Context {
    const Rule *rule;
    const Entity *entity;
} Context;

/* Nearly all instances of a large change hold, and nothing needs them again. So what was worked out is freed
 * from time to time, and the few contexts with a violation are then judged once more at the end. */
typedef struct Checking {
    Validation *validation;
    Coverage coverage;
    Arena scratch;
    VEC(Context) violated;
    size_t instances_checked, preexisting;
    bool has_forgotten;
} Checking;

static bool is_beyond_repair(const Instance *instance) {
    return instance->is_error && !instance->wants_removal &&
           (instance->rule->link ? !instance->requirement.count : !instance->rule->constraint->roles.count);
}

static bool may_not_dangle(View *view, const Link *link, const Entity *source) {
    return link->on_new != POLICY_IGNORE &&
           !(link->optional && view_test(view, link->rule, link->optional, source));
}

/* False at a rejection that ends the run. */
static bool add_violations(Checking *checking, const Instances *instances) {
    Validation *validation = checking->validation;
    VEC_EACH (item, instances) {
        Instance *instance = *item;
        if (instance->standing == STANDING_VIOLATED) {
            instance_find_footprint(validation, instance);
        }
        if (instance->standing != STANDING_VIOLATED) {
            continue;
        }
        instance_find_causes(validation, instance);
        if (instance->rule->link && instance->rule->link->is_inferred) {
            map_add(validation->arena, &validation->inferred_places, KEY_OF(instance->place));
        }
        VEC_PUSH(validation->arena, &validation->violations, instance);
        if (checking->coverage == COVER_UNTIL_REJECTION && is_beyond_repair(instance)) {
            return false;
        }
    }
    return true;
}

static void count_instances(Checking *checking, const Instances *instances) {
    View view = {.linker = checking->validation->linker, .revision = HEAD};
    bool is_preexisting = false;
    VEC_EACH (item, instances) {
        const Instance *instance = *item;
        const Link *link = instance->rule->link;
        checking->instances_checked += instance->standing != STANDING_IDLE;
        is_preexisting |= instance->standing == STANDING_PREEXISTING &&
                          (!link || may_not_dangle(&view, link, instance->entity));
    }
    checking->preexisting += is_preexisting;
}

/* False to stop. */
static bool check_entity(Checking *checking, const Rule *rule, const Entity *entity) {
    Validation *validation = checking->validation;
    View view = {.linker = validation->linker, .revision = HEAD};
    // Many links share one type of reference, and most do not apply to a given one.
    if (rule->link && rule->link->when && !rule->link->within &&
        !view_test(&view, rule, rule->link->when, entity)) {
        return true;
    }
    const Instances instances = validation_instances(validation, rule, entity);
    count_instances(checking, &instances);
    const size_t known = validation->violations.count;
    const bool goes_on = add_violations(checking, &instances);
    if (validation->violations.count > known) {
        VEC_PUSH(&checking->scratch, &checking->violated, (Context){rule, entity});
    }
    return goes_on && model_may_go_on(validation->model, entity->file);
}

/* For when the linker has freed their arena. */
static void drop_instances(Validation *validation) {
    *validation = (Validation){.model = validation->model,
                               .earlier = validation->earlier,
                               .linker = validation->linker,
                               .is_path = validation->is_path,
                               .tallies = validation->tallies,
                               .instance_count = validation->instance_count,
                               .arena = validation->arena};
}

static void forget_if_large(Checking *checking) {
    if (linker_forget_if_large(checking->validation->linker)) {
        drop_instances(checking->validation);
        checking->has_forgotten = true;
    }
}

static bool check_rule(Checking *checking, Toucher *toucher, const Rule *rule) {
    Validation *validation = checking->validation;
    const Entities contexts =
        toucher ? contexts_to_judge(toucher, rule)
                : entities_with_copies(validation->linker, &checking->scratch, rule->context);
    const size_t before = validation->instance_count;
    VEC_EACH (entity, &contexts) {
        if (entity_is_in(*entity, HEAD) && !check_entity(checking, rule, *entity)) {
            return false;
        }
        if (validation->instance_count - before > LIMIT_RULE_INSTANCES) {
            return FAIL(validation->model->error, "rule %.*s: more instances than the limit of %d",
                        STR_ARG(rule->id), LIMIT_RULE_INSTANCES);
        }
        forget_if_large(checking);
    }
    forget_if_large(checking);
    return true;
}

static void judge_violated_again(Checking *checking) {
    Validation *validation = checking->validation;
    linker_forget(validation->linker);
    drop_instances(validation);
    VEC_EACH (context, &checking->violated) {
        const Instances instances = validation_instances(validation, context->rule, context->entity);
        add_violations(checking, &instances);
    }
}

bool check_stated_rules(Validation *validation, Coverage coverage) {
    const Model *model = validation->model;
    const bool is_partial = coverage != COVER_EVERYTHING && model->files[BASE].count;
    const bool changes_entities = model->changed[BASE].count || model->changed[HEAD].count;
    if (is_partial && !changes_entities && !pointers_are_touched(validation->linker)) {
        return true;
    }
    validation_deploy(validation, !is_partial);
    Checking checking = {.validation = validation, .coverage = coverage};
    Toucher *toucher = is_partial ? toucher_new(validation->linker, &checking.scratch) : NULL;
    bool goes_on = true;
    for (size_t i = 0; goes_on && i < model->rules->rules.count; i++) {
        const Rule *rule = model->rules->rules.items[i];
        goes_on = !rule_is_on(rule) || !rule->context || check_rule(&checking, toucher, rule);
    }
    if (checking.has_forgotten && !model->error->failed) {
        judge_violated_again(&checking);
    }
    validation->instances_checked = checking.instances_checked;
    validation->preexisting = checking.preexisting;
    arena_free(&checking.scratch);
    return goes_on;
}
