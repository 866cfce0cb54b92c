/* Whether one instance holds, and how much it matters when it does not. */
#include "links/family.h"
#include "links/paths.h"
#include "links/units.h"
#include "validate/validation.h"

View instance_view(const Validation *validation, const Instance *instance) {
    return (View){.linker = validation->linker, .revision = HEAD, .unit = instance->unit};
}

static bool is_violated(View *view, const Rule *rule, const Entity *entity) {
    Arena scratch = {0};
    const bool violated =
        value_is(view_evaluate(view, &scratch, rule, rule->constraint->invariant, entity), false);
    arena_free(&scratch);
    return violated;
}

bool instance_holds(Validation *validation, const Instance *instance, const Overlay *overlay) {
    View view = instance_view(validation, instance);
    view.overlay = overlay;
    if (instance->rule->constraint) {
        return !is_violated(&view, instance->rule, instance->entity);
    }
    VEC_EACH (alternative, &instance->requirement) {
        size_t held = 0;
        while (held < alternative->count && equation_holds(&view, &alternative->items[held])) {
            held++;
        }
        if (held == alternative->count) {
            return true;
        }
    }
    return false;
}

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

static void judge_constraint(Validation *validation, Instance *instance) {
    View head = instance_view(validation, instance);
    View base = {.linker = validation->linker, .revision = BASE, .unit = instance->unit};
    const Entity *old = instance->entity->counterpart;
    instance->standing = !is_violated(&head, instance->rule, instance->entity) ? STANDING_HOLDS
                         : (old ? is_violated(&base, instance->rule, old)
                                : entity_has_skipped_counterpart_file(instance->entity))
                             ? STANDING_PREEXISTING
                             : STANDING_VIOLATED;
    const bool is_patched = instance->standing == STANDING_VIOLATED &&
                            instance->rule->constraint->uses_links && reads_patched_entity(&head, instance);
    instance->is_error = !head.is_doubtful && !is_patched && instance->rule->severity != SEVERITY_WARNING;
}

/* What a file that cannot be read defines is unknown, so one that mentions the name may well define it. */
static bool may_be_defined_in_skipped_file(Validation *validation, const Instance *instance,
                                           bool only_changed_files) {
    const Link *link = instance->rule->link;
    const Fields fields = link_reference_fields(validation->linker, link, instance->entity);
    if (link->path.attribute || link->within || !fields.count) {
        return false;
    }
    Model *model = validation->model;
    return model_skips_mention(model, only_changed_files ? &model->changed_files[HEAD] : &model->files[HEAD],
                               field_text(fields.items[0]));
}

/* A fragment of something that cannot be read shows only a part of what its references may name. */
static bool lies_in_loose_fragment(View *view, const Entity *entity) {
    while (entity && !entity_is_fragment(view->linker, entity, HEAD)) {
        entity = entity->parent;
    }
    return entity && view_family(view, entity).count == 1;
}

/* Fragments are often rewritten in forms that cannot be read, which may well bring the same target. */
static bool lost_only_fragments(Validation *validation, const Binding *binding) {
    VEC_EACH (old, &binding->lost) {
        if (entity_top(*old)->counterpart || !entity_lies_in_fragment(validation->linker, *old, BASE)) {
            return false;
        }
    }
    return binding->lost.count > 0;
}

static bool name_the_same(const Link *link, const Entity *left, const Entity *right) {
    VEC_EACH (pair, &link->match) {
        if (!fields_agree((Field){left, pair->from}, (Field){right, pair->from})) {
            return false;
        }
    }
    return true;
}

/* What other references have named all along, without a target, lives outside the repository. */
static bool is_known_outsider(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    if (!link->match.count || link->within || link->reach != REACH_ANYWHERE) {
        return false;
    }
    const Field name = {instance->entity, link->match.items[0].from};
    VEC_EACH (other, model_lookup(validation->model, name.attribute, field_value(name))) {
        if (entity_is_in(*other, BASE) && name_the_same(link, *other, instance->entity)) {
            return link_binding(validation->linker, link, *other, BASE, NULL)->state == BINDING_DANGLING;
        }
    }
    return false;
}

/* A file that was rewritten under another name needs its entry changed, not removed. */
static bool may_be_removed(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    const Binding *binding = instance->binding;
    return binding->state == BINDING_DELETED &&
           !(link->path.attribute && binding->lost.count && !binding->lost.items[0]->counterpart &&
             path_link_has_unnamed_heir(validation->linker, link, binding->lost.items[0]));
}

static Policy policy_for(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    const BindingState state = instance->binding->state;
    View view = instance_view(validation, instance);
    if (state == BINDING_FOLLOWS || state == BINDING_DIVERGES) {
        return POLICY_ERROR;
    }
    if (link->optional && view_test(&view, link->rule, link->optional, instance->entity)) {
        return POLICY_IGNORE;
    }
    if (link->within && state == BINDING_NEW && lies_in_loose_fragment(&view, instance->entity)) {
        return POLICY_IGNORE;
    }
    const Policy policy = state == BINDING_NEW          ? link->on_new
                          : state == BINDING_REDIRECTED ? link->on_redirected
                                                        : link->on_deleted;
    if (policy == POLICY_WARNING && instance->rule->severity == SEVERITY_ERROR) {
        return POLICY_ERROR;
    }
    if (policy == POLICY_WARNING && state == BINDING_NEW && is_known_outsider(validation, instance)) {
        return POLICY_IGNORE;
    }
    const bool is_gone = state == BINDING_DELETED || state == BINDING_DROPPED;
    if (policy == POLICY_ERROR && (may_be_defined_in_skipped_file(validation, instance, is_gone) ||
                                   (is_gone && lost_only_fragments(validation, instance->binding)))) {
        return POLICY_WARNING;
    }
    return policy == POLICY_REMOVE && !may_be_removed(validation, instance) ? POLICY_ERROR : policy;
}

static void judge_link(Validation *validation, Instance *instance) {
    const Binding *binding = instance->binding =
        link_binding(validation->linker, instance->rule->link, instance->entity, HEAD, instance->unit);
    instance->is_error = !binding->is_weak && instance->rule->severity != SEVERITY_WARNING;
    if (binding->state <= BINDING_DANGLING) {
        instance->standing = binding->state == BINDING_HOLDS      ? STANDING_HOLDS
                             : binding->state == BINDING_DANGLING ? STANDING_PREEXISTING
                                                                  : STANDING_IDLE;
        return;
    }
    const Policy policy = policy_for(validation, instance);
    instance->standing = policy == POLICY_IGNORE ? STANDING_IDLE : STANDING_VIOLATED;
    instance->is_error &= policy != POLICY_WARNING;
    instance->wants_removal = policy == POLICY_REMOVE;
}

Instances validation_instances(Validation *validation, const Rule *rule, const Entity *entity) {
    const void *const key[] = {rule, entity};
    Instances *instances = MAP_ENSURE(validation->arena, &validation->instances, KEY_OF(key), Instances);
    if (instances->count) {
        return *instances;
    }
    const Unit *no_unit = NULL;
    const bool uses_units = rule->link ? rule->link->units != UNITS_IGNORE : rule->constraint->uses_links;
    const UnitList units =
        uses_units ? entity_units(validation->linker, entity, HEAD) : (UnitList){&no_unit, 1, 1};
    VEC_EACH (unit, &units) {
        Instance *instance = ARENA_NEW(validation->arena, Instance);
        *instance =
            (Instance){.rule = rule, .entity = entity, .unit = *unit, .id = validation->instance_count++};
        (rule->link ? judge_link : judge_constraint)(validation, instance);
        VEC_PUSH(validation->arena, instances, instance);
    }
    return *instances;
}
