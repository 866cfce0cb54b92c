#include "validate/instance.h"

#include "validate/old_faults.h"

Instance *instance_new(Validation *validation, const Rule *rule, const Entity *entity, const Unit *unit) {
    Instance *instance = ARENA_NEW(validation->arena, Instance);
    *instance = (Instance){.rule = rule, .entity = entity, .unit = unit};
    validation->instance_count++;
    return instance;
}

void instance_rule_on(const Validation *validation, Instance *instance, Breach breach) {
    breach.most = instance->rule->severity == SEVERITY_WARNING ? GRAVITY_WARNING : GRAVITY_ERROR;
    const Ruling ruling = weigh(&breach, validation->model->accepts_guesses);
    instance->signs = breach.signs;
    instance->standing = ruling.gravity == GRAVITY_NONE ? STANDING_IDLE : STANDING_VIOLATED;
    instance->is_error = ruling.gravity == GRAVITY_ERROR;
    instance->remedy = ruling.remedy;
}

View instance_view(const Validation *validation, const Instance *instance) {
    return (View){.linker = validation->linker, .revision = HEAD, .unit = instance->unit};
}

bool invariant_is_violated(View *view, const Rule *rule, const Entity *entity) {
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
        return !invariant_is_violated(&view, instance->rule, instance->entity) ||
               (instance->standing != STANDING_HOLDS &&
                has_only_old_faults(&view, instance->rule->constraint->invariant, instance->entity));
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

bool instance_is_left_to_packs(const Instance *instance) {
    return instance->rule->is_built_in && instance->rule->severity != SEVERITY_ERROR;
}
