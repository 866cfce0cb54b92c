/* Whether one instance holds, and how much it matters when it does not. */
#include "links/family.h"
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

static bool was_unreadable(const Entity *entity) {
    const Entity *old_file = file_entity(entity->file)->counterpart;
    return old_file && old_file->file->skip;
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
                         : (old ? is_violated(&base, instance->rule, old) : was_unreadable(instance->entity))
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
    VEC_EACH (file, &validation->skipped) {
        const SourceFile *source = (*file)->source;
        if (!(only_changed_files && source->in[BASE]) &&
            str_contains(source->bytes, field_text(fields.items[0]))) {
            return true;
        }
    }
    return false;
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
    const Policy policy = state == BINDING_NEW          ? link->on_new
                          : state == BINDING_REDIRECTED ? link->on_redirected
                                                        : link->on_deleted;
    if (policy == POLICY_WARNING && instance->rule->severity == SEVERITY_ERROR) {
        return POLICY_ERROR;
    }
    if (policy == POLICY_ERROR &&
        may_be_defined_in_skipped_file(validation, instance,
                                       state == BINDING_DELETED || state == BINDING_DROPPED)) {
        return POLICY_WARNING;
    }
    return policy == POLICY_REMOVE && state != BINDING_DELETED ? POLICY_ERROR : policy;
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
