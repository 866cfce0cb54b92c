#include "result/guesses.h"

static Str rename_reason(Locator *locator, const Entity *renamed) {
    const Attribute *name = type_name_attribute(renamed->type);
    const ValueChange change = describe_cause(locator, &(Cause){entity_counterpart(renamed), renamed, name});
    return str_format(locator->model->arena, "if \"%.*s\" was renamed to \"%.*s\"", STR_ARG(change.old_value),
                      STR_ARG(change.new_value));
}

static Str reason_for(Locator *locator, const Instance *violation, const ValueChange *change) {
    Arena *arena = locator->model->arena;
    const Binding *binding = violation->binding;
    if (signs_have(violation->signs, SIGN_SUGGESTED)) {
        return str_format(arena, "if \"%.*s\" was meant", STR_ARG(change->new_value));
    }
    if (binding && binding->reason.data) {
        return binding->reason;
    }
    if (violation->renamed && !identity_is_sure(violation->signs)) {
        return rename_reason(locator, violation->renamed);
    }
    const bool is_path = violation->rule->link && violation->rule->link->path.attribute;
    if (is_path && !identity_is_sure(violation->signs)) {
        return str_format(arena, "if \"%.*s\" was moved to \"%.*s\"", STR_ARG(change->old_value),
                          STR_ARG(change->new_value));
    }
    if (signs_have(violation->signs, SIGN_APART)) {
        return STR("if the two are deployed together");
    }
    return str_format(arena, "if \"%.*s\" here means what was %s", STR_ARG(change->old_value),
                      is_path ? "moved" : "renamed");
}

static void add_guess(Builder *builder, Validation *validation, const Instance *violation,
                      const Equation *equation, Map *taken) {
    const View view = instance_view(validation, violation);
    const Cell *cell = validation_cell(validation, equation->follower);
    const bool is_forbidden = cell->is_fixed || (cell->is_frozen && !violation->suggested);
    if (!equation->may_edit || is_forbidden || equation_holds(&view, equation)) {
        return;
    }
    Guess guess = {describe_value(&builder->locator, equation->follower), NULL, STR_NONE};
    const Location *at = &guess.change.location;
    const uint64_t place[] = {equation->follower.entity->file->id, at->line, at->column};
    if (map_add(builder->arena, taken, KEY_OF(cell)) && map_add(builder->arena, taken, KEY_OF(place))) {
        guess.change.new_value = shown_wanted(&builder->locator, &view, equation);
        guess.rule = builder_rule(builder, violation->rule);
        guess.reason = reason_for(&builder->locator, violation, &guess.change);
        VEC_PUSH(builder->arena, &builder->result->guesses, guess);
    }
}

static void add_item_guess(Builder *builder, const Instance *violation) {
    const NewItem *item = &violation->new_item;
    if (violation->remedy != REMEDY_GUESS || !item->text.data) {
        return;
    }
    Guess guess = {describe_value(&builder->locator, item->beside), builder_rule(builder, violation->rule),
                   str_format(builder->arena, "if \"%.*s\" is meant to be deployed", STR_ARG(item->text))};
    guess.change.old_value = STR_NONE;
    guess.change.new_value = item->text;
    VEC_PUSH(builder->arena, &builder->result->guesses, guess);
}

static int compare_guesses(const void *left, const void *right) {
    return location_compare(&((const Guess *)left)->change.location,
                            &((const Guess *)right)->change.location);
}

void add_guesses(Builder *builder, const Plan *plan) {
    Validation *validation = plan->problem.validation;
    Map taken = {0};
    VEC_EACH (group, &plan->groups) {
        VEC_EACH (repair, &group->repairs) {
            map_add(builder->arena, &taken, KEY_OF(repair->cell));
        }
    }
    VEC_EACH (violation, &validation->violations) {
        add_item_guess(builder, *violation);
        VEC_EACH (equation, &(*violation)->guess) {
            add_guess(builder, validation, *violation, equation, &taken);
        }
    }
    VEC_SORT(&builder->result->guesses, compare_guesses);
}
