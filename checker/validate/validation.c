#include "validate/validation.h"

#include "links/copies.h"
#include "links/linker.h"
#include "links/pointer/steps.h"
#include "support/limits.h"
#include "validate/aliases.h"
#include "validate/comments.h"
#include "validate/deployed.h"
#include "validate/leftovers.h"
#include "validate/peers.h"
#include "validate/touch.h"
#include "validate/unlisted.h"
#include "validate/unparsable.h"

static bool is_beyond_repair(const Instance *instance) {
    return instance->is_error && !instance->wants_removal &&
           (instance->rule->link ? !instance->requirement.count : !instance->rule->constraint->roles.count);
}

static bool may_not_dangle(View *view, const Link *link, const Entity *source) {
    return link->on_new != POLICY_IGNORE &&
           !(link->optional && view_test(view, link->rule, link->optional, source));
}

/* False to stop. */
static bool check_entity(Validation *validation, const Rule *rule, const Entity *entity, Coverage coverage) {
    View view = {.linker = validation->linker, .revision = HEAD};
    // Many links share one type of reference, and most do not apply to a given one.
    if (rule->link && rule->link->when && !rule->link->within &&
        !view_test(&view, rule, rule->link->when, entity)) {
        return true;
    }
    const Instances instances = validation_instances(validation, rule, entity);
    bool is_preexisting = false;
    VEC_EACH (item, &instances) {
        Instance *instance = *item;
        validation->instances_checked += instance->standing != STANDING_IDLE;
        is_preexisting |= instance->standing == STANDING_PREEXISTING &&
                          (!rule->link || may_not_dangle(&view, rule->link, entity));
        if (instance->standing == STANDING_VIOLATED) {
            instance_find_footprint(validation, instance);
        }
        if (instance->standing != STANDING_VIOLATED) {
            continue;
        }
        instance_find_causes(validation, instance);
        if (rule->link && rule->link->is_inferred) {
            map_add(validation->arena, &validation->inferred_places, KEY_OF(instance->place));
        }
        VEC_PUSH(validation->arena, &validation->violations, instance);
        if (coverage == COVER_UNTIL_REJECTION && is_beyond_repair(instance)) {
            return false;
        }
    }
    validation->preexisting += is_preexisting;
    return !model_should_stop(validation->model);
}

static bool check_rule(Validation *validation, Toucher *toucher, const Rule *rule, Coverage coverage) {
    const Entities contexts =
        toucher ? touched_contexts(toucher, rule) : entities_with_copies(validation->linker, rule->context);
    const size_t before = validation->instance_count;
    VEC_EACH (entity, &contexts) {
        if (entity_is_in(*entity, HEAD) && !check_entity(validation, rule, *entity, coverage)) {
            return false;
        }
        if (validation->instance_count - before > LIMIT_RULE_INSTANCES) {
            return FAIL(validation->model->error, "rule %.*s: more instances than the limit of %d",
                        STR_ARG(rule->id), LIMIT_RULE_INSTANCES);
        }
    }
    return true;
}

static const bool *path_attributes(const Model *model) {
    bool *is_path = ARENA_ARRAY(model->arena, bool, model->rules->attribute_count);
    VEC_EACH (rule, &model->rules->rules) {
        const Link *link = (*rule)->link;
        if (link && link->path.attribute) {
            is_path[link->path.attribute->id] = true;
        }
    }
    return is_path;
}

/* False when it stopped early. */
static bool check_stated_rules(Validation *validation, Coverage coverage) {
    const Model *model = validation->model;
    const bool is_partial = coverage != COVER_EVERYTHING && model->files[BASE].count;
    const bool changes_entities = model->changed[BASE].count || model->changed[HEAD].count;
    if (is_partial && !changes_entities && !pointers_are_touched(validation->linker)) {
        return true;
    }
    validation_deploy(validation, !is_partial);
    Toucher *toucher = is_partial ? toucher_new(validation->linker) : NULL;
    VEC_EACH (rule, &model->rules->rules) {
        if (rule_is_on(*rule) && (*rule)->context && !check_rule(validation, toucher, *rule, coverage)) {
            return false;
        }
    }
    return true;
}

static void check_own_rules(Validation *validation) {
    const RuleSet *rules = validation->model->rules;
    if (rule_is_on(rules->alias_rule)) {
        check_aliases(validation);
    }
    if (rule_is_on(rules->leftover_rule)) {
        check_leftovers(validation);
        check_comments(validation);
    }
    if (rule_is_on(rules->unlisted_rule)) {
        check_unlisted_files(validation);
    }
    if (rule_is_on(rules->same_rule)) {
        check_marked_peers(validation);
    }
}

static Validation *validate_with(Model *model, Coverage coverage, const Validation *earlier) {
    Validation *validation = ARENA_NEW(model->arena, Validation);
    *validation =
        (Validation){.model = model, .earlier = earlier, .linker = linker_new(model), .arena = model->arena};
    validation->linker->earlier = earlier ? earlier->linker : NULL;
    validation->is_path = path_attributes(model);
    if (coverage != COVER_NOTHING && refuse_unparsable_in_units(validation->linker) &&
        check_stated_rules(validation, coverage)) {
        check_own_rules(validation);
    }
    return model->error->failed ? NULL : validation;
}

Validation *validate(Model *model, Coverage coverage) {
    return validate_with(model, coverage, NULL);
}

Validation *validate_completed(Model *model, const Validation *earlier) {
    model->accepts_guesses = earlier->model->accepts_guesses;
    return validate_with(model, COVER_BUNDLE, earlier);
}
