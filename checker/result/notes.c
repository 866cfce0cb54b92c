#include "result/notes.h"

#include "links/path_moves.h"
#include "links/units.h"
#include "model/renames.h"
#include "model/span.h"
#include "result/bound_notes.h"
#include "result/layer_notes.h"
#include "support/text.h"
#include "validate/deployed.h"
#include "validate/provided.h"
#include "validate/suggest.h"

enum { MOST_NOTES_OF_A_KIND = 4 };

typedef struct Noting {
    Explainer *explainer;
    Locator *locator;
    Validation *validation;
    Arena *arena;
    const Instance *violation;
    Finding *finding;
} Noting;

__attribute__((format(printf, 3, 4))) static void add_note(const Noting *noting, Field at, const char *format,
                                                           ...) {
    Buf text = {.arena = noting->arena};
    va_list arguments;
    va_start(arguments, format);
    buf_vformat(&text, format, arguments);
    va_end(arguments);
    VEC_PUSH(
        noting->arena, &noting->finding->notes,
        (Note){buf_str(&text), at.entity ? locate_field(noting->locator, at) : (Location){.file = STR_NONE}});
}

static Str label_of(const Noting *noting, Field field) {
    return field_label(noting->locator->model, field);
}

static void note_value(const Noting *noting, Field field, const char *remark) {
    const Str value = shown_value(noting->locator, field);
    add_note(noting, field, "%.*s is %.*s%s", STR_ARG(label_of(noting, field)),
             STR_ARG(value.data ? value : STR("absent")), remark);
}

static void note_suggestion(const Noting *noting) {
    const Instance *violation = noting->violation;
    const View view = instance_view(noting->validation, violation);
    const Equation *first = violation->guess.items;
    if (violation->suggested && violation->guess.count) {
        add_note(noting, first->leader, "did you mean \"%.*s\"?",
                 STR_ARG(shown_wanted(noting->locator, &view, first)));
    }
}

static void note_namesake(const Noting *noting) {
    const Field field = noting->violation->binding->state == BINDING_NEW
                            ? namesakes_disagreement(noting->validation, noting->violation)
                            : (Field){0};
    if (field.entity) {
        add_note(noting, field, "there is one of that name, but with another %.*s",
                 STR_ARG(field.attribute->member.name));
    }
}

/* Why it is only a guess what became of its target. Absent when that is sure. */
static Str doubt_about_target(const Noting *noting) {
    const Instance *violation = noting->violation;
    const Link *link = violation->rule->link;
    const Entities *lost = &violation->binding->lost;
    const Entity *old = violation->renamed ? entity_counterpart(entity_written(violation->renamed)) : NULL;
    const Intent *intent =
        old ? model_intent(noting->validation->model, old)
        : link->path.attribute && lost->count
            ? path_link_intent(noting->validation->linker, link, violation->entity, lost->items[0])
            : NULL;
    return intent ? intent->doubt : STR_NONE;
}

static void note_provided_setting(const Noting *noting) {
    const Instance *violation = noting->violation;
    const Link *link = violation->rule->link;
    const bool is_missing =
        instance_was_written_anew(violation) || violation->binding->state == BINDING_DELETED;
    const Str name =
        is_missing && !link->select.term_key ? provided_name(noting->validation, violation) : STR_NONE;
    if (name.length) {
        add_note(noting, (Field){0}, "if it is made elsewhere, put provided: ['%.*s'] in .knockon.yaml",
                 STR_ARG(name));
    }
}

/* Says why a finding is as grave as it is, and why it has no edit. */
static void note_proof(const Noting *noting) {
    static const struct {
        Signs sign;
        const char *text;
    } NOTES[] = {
        {SIGN_CLOSED_LOOKUP, "what it could name is all in this repository"},
        {SIGN_SLIP, "a definition of nearly that name stands unused beside it"},
        {SIGN_UNUSED_BESIDE, "the change adds one of another name beside it, which nothing uses"},
        {SIGN_NEIGHBOURS_RESOLVE, "the other references of this sort have their targets in this repository"},
        {SIGN_PERHAPS_PROVIDED, "only a warning, because a chart, an operator or the cluster may make it"},
        {SIGN_UNREAD_LAYER, "only a warning, because a base or a patch that cannot be read may supply it"},
        {SIGN_UNDEPLOYED, "only a warning, because nothing deploys this file"},
        {SIGN_UNKNOWN_START,
         "only a warning, because the path may lie in another repository or start elsewhere"},
    };
    const Str doubt = doubt_about_target(noting);
    if (doubt.data) {
        add_note(noting, (Field){0}, "not edited: %.*s", STR_ARG(doubt));
    }
    if (noting->violation->spelled_in) {
        add_note(noting, (Field){0}, "only a warning, because %s spells it out, and may make it",
                 noting->violation->spelled_in->path.data);
    }
    for (size_t i = 0; i < COUNT_OF(NOTES); i++) {
        if (signs_have(noting->violation->signs, NOTES[i].sign)) {
            add_note(noting, (Field){0}, "%s", NOTES[i].text);
        }
    }
    if (noting->violation->binding->is_unreachable) {
        add_note(noting, (Field){0},
                 "the file is now outside this folder, where it cannot be named from here");
    }
}

static void note_link_leaders(const Noting *noting) {
    const View view = instance_view(noting->validation, noting->violation);
    const Equations *equations = noting->violation->requirement.items;
    for (size_t i = 0; noting->violation->requirement.count && i < equations->count; i++) {
        const Equation *equation = &equations->items[i];
        if (!equation_holds(&view, equation)) {
            const Str wanted = shown_wanted(noting->locator, &view, equation);
            add_note(noting, equation->leader, "its target allows only \"%.*s\" for %.*s", STR_ARG(wanted),
                     STR_ARG(label_of(noting, equation->follower)));
        }
    }
}

static void note_link(const Noting *noting, bool has_group) {
    const Instance *violation = noting->violation;
    const Binding *binding = violation->binding;
    const Field unit = {violation->unit ? file_entity(violation->unit->root->file) : NULL, NULL};
    if (binding->note) {
        add_note(noting, (Field){0}, "%s", binding->note);
    } else if (binding->state == BINDING_DROPPED) {
        add_note(noting, unit, "its target still exists, but this unit no longer includes it");
    } else if (binding->state == BINDING_DIVERGES) {
        add_note(noting, (Field){0}, "it could follow in more than one way, so the choice is yours");
    } else if (!violation->guess.count && (binding->state != BINDING_FOLLOWS || !has_group)) {
        note_link_leaders(noting);
    }
    note_suggestion(noting);
    note_namesake(noting);
    note_proof(noting);
    note_provided_setting(noting);
    if (signs_have(violation->signs, SIGN_APART)) {
        add_note(noting, (Field){0}, "only a warning, because the two may not be deployed together");
    } else if (unit.entity && binding->state != BINDING_DROPPED &&
               !instance_layered_unit(noting->validation, violation) &&
               entity_units(noting->validation->linker, violation->entity, HEAD).count > 1) {
        add_note(noting, unit, "this is so in the unit whose root is here");
    }
}

static bool holds_with(const Noting *noting, const Use *use, Str text) {
    Overlay overlay = {0};
    overlay_set(noting->arena, &overlay, use->cell, text);
    return text.data && instance_holds(noting->validation, noting->violation, &overlay);
}

/* Bisects between the old value, which the rule allowed, and the new one. */
static void note_nearest_number(const Noting *noting, const Use *use) {
    const NumberKind kind = sort_number_kind(use->field.attribute->member.type.sort);
    const Str old_text =
        entity_counterpart(use->field.entity)
            ? field_text((Field){entity_counterpart(use->field.entity), use->field.attribute})
            : STR("0");
    WrittenNumber old;
    WrittenNumber new;
    if (!number_parse(old_text, kind, &old) || !number_parse(field_text(use->field), kind, &new) ||
        !holds_with(noting, use, old_text)) {
        return;
    }
    const Number step = number_compare(old.step, new.step) < 0 ? old.step : new.step;
    const Str like = number_compare(old.step, new.step) < 0 ? old_text : field_text(use->field);
    Number good = old.value;
    for (Number bad = new.value;;) {
        const Number steps =
            number_truncate(number_divide(number_divide(number_subtract(bad, good), step), number_from(2)));
        const Number middle = number_add(good, number_multiply(steps, step));
        if (number_overflowed(middle) || steps.numerator == 0) {
            break;
        }
        *(holds_with(noting, use, number_format(noting->arena, middle, kind, like)) ? &good : &bad) = middle;
    }
    add_note(noting, (Field){0}, "that allows %.*s to be %s %.*s", STR_ARG(label_of(noting, use->field)),
             number_compare(old.value, new.value) < 0 ? "at most" : "as low as",
             STR_ARG(shown_as(noting->locator, use->field, number_format(noting->arena, good, kind, like))));
}

static void note_allowed_values(const Noting *noting, const Use *use) {
    const Attribute *attribute = use->field.attribute;
    Str booleans[] = {STR("true"), STR("false")};
    Str old = entity_counterpart(use->field.entity)
                  ? field_text((Field){entity_counterpart(use->field.entity), attribute})
                  : STR_NONE;
    const StrList values = attribute->values.count                       ? attribute->values
                           : attribute->member.type.sort == SORT_BOOLEAN ? (StrList){booleans, 2, 2}
                                                                         : (StrList){&old, 1, 1};
    if (!attribute->values.count && sort_is_number(attribute->member.type.sort)) {
        note_nearest_number(noting, use);
        return;
    }
    Buf allowed = {.arena = noting->arena};
    VEC_EACH (value, &values) {
        if (holds_with(noting, use, *value)) {
            buf_format(&allowed, "%s%.*s", allowed.length ? " or " : "",
                       STR_ARG(shown_as(noting->locator, use->field, *value)));
        }
    }
    if (allowed.length) {
        add_note(noting, (Field){0}, "that allows %.*s to be %s", STR_ARG(label_of(noting, use->field)),
                 allowed.data);
    }
}

static bool is_worth_naming(const Use *use) {
    return field_reading(use->field)->origin != ORIGIN_GIVEN &&
           !(use->field.attribute->is_fixed && use->field.attribute->member.type.sort == SORT_STRING &&
             !use->cell->is_frozen);
}

static void note_constraint(const Noting *noting) {
    const Instance *violation = noting->violation;
    const bool is_by_followers = violation->infringement == BY_FOLLOWERS;
    size_t named = 0;
    if (!violation->rule->constraint->roles.count || noting->validation->model->set->is_audit) {
        return;
    }
    VEC_EACH (use, &violation->uses) {
        if ((use->role == ROLE_LEADER) == is_by_followers && is_worth_naming(use) &&
            named++ < MOST_NOTES_OF_A_KIND) {
            note_value(noting, use->field,
                       is_by_followers        ? ", and it leads"
                       : use->cell->is_frozen ? ", which is part of this change"
                                              : ", which may not be edited");
        }
    }
    named = 0;
    VEC_EACH (use, &violation->uses) {
        if (is_by_followers && use->role == ROLE_FOLLOWER && use->cell->is_frozen &&
            named++ < MOST_NOTES_OF_A_KIND) {
            note_allowed_values(noting, use);
        }
    }
}

static void note_bounds(const Noting *noting, const Use *use) {
    const Attribute *attribute = use->field.attribute;
    Buf bounds = {.arena = noting->arena};
    if (attribute->min.data) {
        buf_format(&bounds, "at least %.*s", STR_ARG(attribute->min));
    }
    if (attribute->max.data) {
        buf_format(&bounds, "%sat most %.*s", bounds.length ? " and " : "", STR_ARG(attribute->max));
    }
    VEC_EACH (value, &attribute->values) {
        buf_format(&bounds, "%s%.*s",
                   value != attribute->values.items ? " or "
                   : bounds.length                  ? " and "
                                                    : "",
                   STR_ARG(*value));
    }
    if (bounds.length) {
        add_note(noting, use->field, "%.*s must be %s", STR_ARG(label_of(noting, use->field)), bounds.data);
    }
}

static void note_conflicting_values(const Noting *noting, const GroupPlan *group) {
    const Problem *problem = &noting->explainer->plan->problem;
    Map named = {0};
    VEC_EACH (instance, &group->conflict) {
        VEC_EACH (use, &(*instance)->uses) {
            const bool is_open = index_in(&problem->cell_indexes, use->cell) != SIZE_MAX;
            const bool needs_invention = is_open && (*instance)->rule->constraint &&
                                         use->field.attribute->member.type.sort == SORT_STRING &&
                                         !use->field.attribute->values.count;
            if ((is_open && !needs_invention) || !is_worth_naming(use) ||
                named.count >= MOST_NOTES_OF_A_KIND || !map_add(noting->arena, &named, KEY_OF(use->cell))) {
                continue;
            }
            note_value(noting, use->field,
                       needs_invention        ? "; no known text fits, and a string is never invented"
                       : use->cell->is_frozen ? ", which is part of this change"
                                              : ", which may not be edited");
        }
    }
}

static void note_conflict(const Noting *noting, const GroupPlan *group) {
    size_t named = 0;
    VEC_EACH (item, &group->conflict) {
        const Instance *other = *item;
        const bool is_same =
            other->rule == noting->violation->rule && other->entity == noting->violation->entity;
        if (other == noting->violation || named++ >= MOST_NOTES_OF_A_KIND) {
            continue;
        }
        if (is_same && other->unit) {
            add_note(noting, (Field){file_entity(other->unit->root->file), NULL},
                     "any edit that repairs it would break it in this other unit");
        } else {
            add_note(noting, other->place, "a repair would conflict with %.*s", STR_ARG(other->rule->id));
        }
    }
    note_conflicting_values(noting, group);
    note_passed_bounds(noting->locator, &group->passed_bounds, noting->finding);
    for (size_t i = 0; i < group->bounded.count && i < MOST_NOTES_OF_A_KIND; i++) {
        note_bounds(noting, &noting->explainer->plan->problem.cells.items[group->bounded.items[i]]);
    }
}

void explain_notes(Explainer *explainer, const Instance *violation, const GroupPlan *group,
                   Finding *finding) {
    Validation *validation = explainer->plan->problem.validation;
    const Noting noting = {explainer, explainer->locator, validation, validation->arena, violation, finding};
    note_layers(noting.locator, validation, violation, finding);
    if (group && group->attempt.answer == ANSWER_YES) {
        return;
    }
    if (violation->rule->link) {
        note_link(&noting, group != NULL);
    } else if (violation->unlisted) {
        add_note(&noting, (Field){0}, "and in %zu more place%s", violation->unlisted,
                 violation->unlisted == 1 ? "" : "s");
    } else if (violation->rule->constraint && violation->is_error &&
               (!group || violation->infringement == BY_FOLLOWERS)) {
        note_constraint(&noting);
    }
    if (group && group->refusal.data) {
        add_note(&noting, (Field){0}, "not edited: %.*s", STR_ARG(group->refusal));
    } else if (group) {
        note_conflict(&noting, group);
    }
}
