#include "validate/judge.h"

#include "links/family.h"
#include "links/path_moves.h"
#include "model/renames.h"
#include "validate/deployed.h"
#include "validate/in_view.h"
#include "validate/inferred.h"
#include "validate/near.h"
#include "validate/new_references.h"
#include "validate/old_faults.h"
#include "validate/reach.h"
#include "validate/same_link.h"
#include "validate/suggest.h"
#include "validate/undeployed.h"

/* A fragment may override what the invariant read, so the values that are deployed are not known. */
static bool reads_patched_entity(View *view, const Instance *instance) {
    const Formula *invariant = instance->rule->constraint->invariant;
    const Entities *reach = invariant_reach(view, invariant, instance->entity);
    for (size_t i = 0; i < invariant->reads.count; i++) {
        for (size_t j = 0; invariant->reads.items[i]->step->kind == MEMBER_ATTRIBUTE && j < reach[i].count;
             j++) {
            for (const Entity *entity = reach[i].items[j]; entity; entity = entity->parent) {
                if (entity->type->merges.count && view_family(view, entity).count > 1) {
                    return true;
                }
            }
        }
    }
    return false;
}

/* Whether breaking an instance that holds would be an error, so that it binds the repair. */
static bool would_be_error(const Validation *validation, const Instance *instance, Signs signs) {
    Instance broken = *instance;
    instance_rule_on(validation, &broken,
                     (Breach){.signs = signs, .has_repair = instance->rule->link != NULL});
    return broken.is_error;
}

/* What merely took another's place has no earlier values, and no cluster holds those of an example. */
static bool has_no_base_values(Validation *validation, const Instance *instance) {
    return guessed_rename_around(validation->model, instance->entity) ||
           entity_is_deployed_as_another(validation, instance->entity) ||
           (instance->rule->severity == SEVERITY_WARNING && instance_is_sample(validation, instance));
}

/* It may be there to show what the file beside it refuses, as with a pod beyond a LimitRange. */
static bool is_new_loose_example(Validation *validation, const Instance *instance) {
    return instance->rule->constraint->uses_links && !instance->unit &&
           !entity_counterpart(file_entity(instance->entity->file)) &&
           instance_is_sample(validation, instance);
}

static void judge_constraint(Validation *validation, Instance *instance) {
    View head = instance_view(validation, instance);
    const bool holds = !invariant_is_violated(&head, instance->rule, instance->entity);
    if (holds || has_only_old_faults(&head, instance->rule->constraint->invariant, instance->entity)) {
        instance->standing = holds ? STANDING_HOLDS : STANDING_PREEXISTING;
        instance->is_error = would_be_error(validation, instance, sign_if(head.is_doubtful, SIGN_APART));
        return;
    }
    if (instance->rule->constraint->invariant->reads_base && has_no_base_values(validation, instance)) {
        return;
    }
    if (instance->rule->is_built_in && instance->unit && unit_is_dropped(validation, instance->unit)) {
        return;
    }
    const bool is_patched = unread_layer_bears_on(validation, instance) ||
                            (instance->rule->constraint->uses_links && reads_patched_entity(&head, instance));
    const bool is_apart = head.is_doubtful || is_new_loose_example(validation, instance);
    instance_rule_on(
        validation, instance,
        (Breach){.signs = sign_if(is_apart, SIGN_APART) | sign_if(is_patched, SIGN_UNREAD_LAYER)});
}

static Policy policy_of(const Instance *instance) {
    const Link *link = instance->rule->link;
    switch (instance->binding->state) {
    case BINDING_NEW:
        return link->on_new;
    case BINDING_REDIRECTED:
        return link->on_redirected;
    default:
        return link->on_deleted;
    }
}

static Gravity declared_gravity(const Instance *instance) {
    const Policy policy = policy_of(instance);
    if (policy == POLICY_IGNORE) {
        return GRAVITY_NONE;
    }
    return policy == POLICY_WARNING && instance->rule->severity != SEVERITY_ERROR ? GRAVITY_WARNING
                                                                                  : GRAVITY_ERROR;
}

/* The rest of the search is dear, so only a finding pays for it. */
static void rule_on_missing_target(Validation *validation, Instance *instance, Breach breach) {
    instance_rule_on(validation, instance, breach);
    if (instance->standing != STANDING_VIOLATED || signs_have(breach.signs, SIGN_MAY_DANGLE)) {
        return;
    }
    breach.signs |= in_view_signs(validation, instance);
    // An author who turns to what an installer provides means to leave the old target.
    breach.is_new |= instance_was_written_anew(instance) && signs_have(breach.signs, SIGN_PERHAPS_PROVIDED);
    // What only left git, as for an example of itself, has not moved.
    breach.has_repair &= !signs_have(breach.signs, SIGN_MAY_DANGLE);
    instance_rule_on(validation, instance, breach);
}

/* The author wrote a name that leads nowhere. */
static void judge_authors_reference(Validation *validation, Instance *instance, Breach breach) {
    const Presence *here = &instance->rule->link->here;
    breach.is_new = instance->binding->state == BINDING_NEW;
    const bool looks_closer = breach.is_new && (here->by_nature || here->by_near_miss || here->habit);
    if (signs_have(breach.signs, SIGN_MAY_DANGLE) || (breach.if_missing == GRAVITY_NONE && !looks_closer)) {
        return;
    }
    breach.signs |= looks_closer ? new_reference_signs(validation, instance) : 0;
    instance->suggested = instance->suggested ? instance->suggested : suggest_target(validation, instance);
    breach.has_repair = instance->suggested != NULL;
    breach.signs |= sign_if(breach.has_repair, SIGN_SUGGESTED);
    rule_on_missing_target(validation, instance, breach);
}

/* A file that something may have replaced needs its entry changed, not removed. */
static bool target_is_surely_gone(Validation *validation, const Instance *instance) {
    const Binding *binding = instance->binding;
    const Link *link = instance->rule->link;
    if (!link->path.attribute || !binding->lost.count) {
        return true;
    }
    const Entity *now = entity_counterpart(binding->lost.items[0]);
    const Intent *intent =
        path_link_intent(validation->linker, link, instance->entity, binding->lost.items[0]);
    return (now && now->file->is_archived) || (!binding->is_unreachable && !intent_signs(intent));
}

static void judge_lost_target(Validation *validation, Instance *instance, Breach breach) {
    const BindingState state = instance->binding->state;
    const bool may_remove = state == BINDING_DELETED && policy_of(instance) == POLICY_REMOVE &&
                            target_is_surely_gone(validation, instance);
    breach.has_repair = may_remove || state == BINDING_PERHAPS;
    rule_on_missing_target(validation, instance, breach);
    instance->wants_removal = may_remove && instance->remedy == REMEDY_EDIT;
}

static void judge_broken_link(Validation *validation, Instance *instance) {
    const Binding *binding = instance->binding;
    const Signs signs = binding->identity | binding->signs | same_link_signs(validation, instance) |
                        sign_if(ends_may_be_apart(validation, instance), SIGN_APART);
    instance->renamed = binding->renamed;
    if (binding->state == BINDING_FOLLOWS || binding->state == BINDING_DIVERGES) {
        instance_rule_on(validation, instance,
                         (Breach){.signs = signs, .has_repair = binding->state == BINDING_FOLLOWS});
        return;
    }
    const Breach missing = {.signs =
                                signs | sign_if(reference_is_optional(validation, instance), SIGN_MAY_DANGLE),
                            .if_missing = declared_gravity(instance),
                            .is_missing = true};
    (instance_was_written_anew(instance) ? judge_authors_reference : judge_lost_target)(validation, instance,
                                                                                        missing);
}

static void judge_link(Validation *validation, Instance *instance) {
    const Link *link = instance->rule->link;
    const Binding *binding = instance->binding =
        link_binding(validation->linker, link, instance->entity, HEAD, instance->unit);
    switch (binding->state) {
    case BINDING_NONE:
        break;
    case BINDING_HOLDS:
        instance->standing = STANDING_HOLDS;
        instance->is_error = would_be_error(validation, instance, sign_if(binding->is_weak, SIGN_APART));
        break;
    case BINDING_DANGLING:
        instance->standing = link->is_inferred ? STANDING_IDLE : STANDING_PREEXISTING;
        break;
    default:
        if (!link->is_inferred || inferred_link_applies(validation, instance)) {
            judge_broken_link(validation, instance);
        }
    }
}

/* A type of the user's own that names its files asks for them, wherever they lie. */
static bool gives_findings(const Validation *validation, const Entity *entity) {
    const Entity *top = entity_top(entity);
    const bool is_asked_for = top->place && top->place->files.count && !top->type->pack.length;
    return is_asked_for || !file_is_quiet(validation->model->rules, entity->file);
}

Instances validation_instances(Validation *validation, const Rule *rule, const Entity *entity) {
    const void *const key[] = {rule, entity};
    Instances *instances = MAP_ENSURE(validation->arena, &validation->instances, KEY_OF(key), Instances);
    if (instances->count) {
        return *instances;
    }
    const UnitList units = judged_units(validation, rule, entity);
    const bool is_judged = units.count && gives_findings(validation, entity);
    VEC_EACH (unit, &units) {
        Instance *instance = instance_new(validation, rule, entity, *unit);
        if (is_judged) {
            (rule->link ? judge_link : judge_constraint)(validation, instance);
            instance_mind_overriding(validation, instance);
        }
        VEC_PUSH(validation->arena, instances, instance);
    }
    return *instances;
}
