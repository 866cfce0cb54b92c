#include "result/edit_warnings.h"

typedef struct MadeEdit {
    const GroupPlan *group;
    const Repair *repair;
} MadeEdit;

typedef VEC(MadeEdit) MadeEdits;

/* The two models share no entity of a changed file. Edits shift the entities of the head, but not of the
 * base. */
static const Entity *in_base_if_there(const Entity *entity) {
    return entity_is_in(entity, BASE) || !entity_counterpart(entity) ? entity : entity_counterpart(entity);
}

static Str path_of(const Entity *entity) {
    return entity->file->source->path;
}

static Str identity_of(Arena *arena, const Instance *violation) {
    const Entity *entity = in_base_if_there(violation->entity);
    return str_format(arena, "%zu %d %u %.*s", violation->rule->index, entity_is_in(entity, BASE),
                      entity->index, STR_ARG(path_of(entity)));
}

static Map edits_by_path(Arena *arena, const Plan *plan) {
    Map by_path = {0};
    VEC_EACH (group, &plan->groups) {
        VEC_EACH (repair, &group->repairs) {
            MadeEdits *edits =
                MAP_ENSURE(arena, &by_path, path_of(in_base_if_there(repair->field.entity)), MadeEdits);
            VEC_PUSH(arena, edits, (MadeEdit){group, repair});
        }
    }
    return by_path;
}

static uint32_t node_of(Field field) {
    field.entity = in_base_if_there(field.entity);
    return field.attribute && field_reading(field)->site ? field_reading(field)->node : field.entity->node;
}

typedef struct Nearest {
    const MadeEdit *edit;
    uint32_t distance; /* in nodes of the base */
} Nearest;

static void consider_edits_near(const Map *by_path, Field field, Nearest *nearest) {
    const MadeEdits *edits = map_get(by_path, path_of(in_base_if_there(field.entity)));
    const uint32_t node = node_of(field);
    for (size_t i = 0; edits && i < edits->count; i++) {
        const uint32_t other = node_of(edits->items[i].repair->field);
        const uint32_t distance = other > node ? other - node : node - other;
        if (!nearest->edit || distance < nearest->distance) {
            *nearest = (Nearest){&edits->items[i], distance};
        }
    }
}

/* To the completed change, an edit looks like one of the author's, so it is among the causes. */
static MadeEdit edit_behind(const Plan *plan, const Map *by_path, const Instance *violation) {
    Nearest nearest = {0};
    VEC_EACH (cause, &violation->causes) {
        consider_edits_near(by_path, (Field){cause->old ? cause->old : cause->new, cause->attribute},
                            &nearest);
    }
    if (!nearest.edit) {
        consider_edits_near(by_path, violation->place, &nearest);
    }
    if (nearest.edit) {
        return *nearest.edit;
    }
    const GroupPlan *group = plan->groups.items;
    while (!group->repairs.count) {
        group++;
    }
    return (MadeEdit){group, group->repairs.items};
}

static Finding describe_warning(Locator *locator, const Explainer *completed, const Instance *violation,
                                MadeEdit edit) {
    Arena *arena = locator->model->arena;
    Finding finding = {.status = VERDICT_REJECTED,
                       .message = explain_message(completed, violation),
                       .location = locate_field(locator, edit.repair->field),
                       .group = NO_INDEX};
    VEC_EACH (cause, &edit.group->violations.items[0]->causes) {
        VEC_PUSH(arena, &finding.causes, describe_cause(locator, cause));
    }
    VEC_PUSH(arena, &finding.notes,
             (Note){.text = STR("this comes with the edit that completes the change")});
    return finding;
}

EditWarnings find_edit_warnings(Locator *locator, const Plan *plan) {
    Arena *arena = locator->model->arena;
    EditWarnings warnings = {0};
    if (!plan->completed || !plan->completed->violations.count) {
        return warnings;
    }
    Map reported = {0};
    VEC_EACH (violation, &plan->problem.validation->violations) {
        map_add(arena, &reported, identity_of(arena, *violation));
    }
    const Map by_path = edits_by_path(arena, plan);
    Locator in_completed = {.model = plan->completed->model};
    const Plan of_completed = {.problem = {.validation = plan->completed}};
    const Explainer completed = {.locator = &in_completed, .plan = &of_completed};
    VEC_EACH (item, &plan->completed->violations) {
        const Instance *violation = *item;
        if (violation->rule->constraint && !violation->is_error &&
            map_add(arena, &reported, identity_of(arena, violation))) {
            const MadeEdit edit = edit_behind(plan, &by_path, violation);
            VEC_PUSH(arena, &warnings,
                     (EditWarning){violation->rule, describe_warning(locator, &completed, violation, edit)});
        }
    }
    return warnings;
}
