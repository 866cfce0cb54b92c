#include "validate/in_view.h"

#include "links/family.h"
#include "links/paths.h"
#include "model/folders.h"
#include "source/gitignore.h"
#include "support/path.h"
#include "validate/deployed.h"
#include "validate/made_by.h"
#include "validate/neighbours.h"
#include "validate/provided.h"
#include "validate/spelled.h"
#include "validate/undeployed.h"

bool reference_is_optional(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    View view = instance_view(validation, instance);
    return link->optional && view_test(&view, link->rule, link->optional, instance->entity);
}

/* A patch of a remote Deployment may mount a volume that only the Deployment declares. */
static bool patches_unread_target(View *view, const Entity *entity) {
    while (entity && !entity_is_fragment(view->linker, entity, HEAD)) {
        entity = entity->parent;
    }
    return entity && view_family(view, entity).count == 1;
}

/* So may a patch that its kustomization does not list yet, of what that deploys from its folder. */
static bool is_unlisted_patch(Validation *validation, const Instance *instance) {
    const Entity *top = entity_top(instance->entity);
    if (!top->type->merges.count || entity_has_units(validation->linker, top, HEAD)) {
        return false;
    }
    const Entities doubles = model_doubles(validation->model, top, HEAD);
    VEC_EACH (other, &doubles) {
        if (path_lies_in(top->file->source->path, entity_folder(*other)) &&
            entity_has_units(validation->linker, *other, HEAD)) {
            return true;
        }
    }
    return false;
}

/* A deleted patch that added a volume may have become a transformer, which is not read and adds it too. */
static bool lost_only_fragments(Validation *validation, const Binding *binding) {
    VEC_EACH (old, &binding->lost) {
        if (entity_counterpart(entity_top(*old)) ||
            !entity_lies_in_fragment(validation->linker, *old, BASE)) {
            return false;
        }
    }
    return binding->lost.count > 0;
}

static bool git_ignores_target(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    if (!link->path.attribute) {
        return false;
    }
    ChangeSet *set = validation->model->set;
    const Str path = path_link_destination(validation->linker, link, instance->entity);
    const bool is_folder = path.length && files_below(validation->model, path, HEAD).count;
    for (size_t i = 0; is_folder && i < link->path.entries.count; i++) {
        if (source_is_ignored(set, path_join(validation->arena, path, link->path.entries.items[i]))) {
            return true;
        }
    }
    return source_is_ignored(set, path);
}

static bool is_known_to_need_no_target(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    View view = instance_view(validation, instance);
    if (git_ignores_target(validation, instance)) {
        return true;
    }
    if (instance->rule->severity == SEVERITY_ERROR) {
        return false; // The settings ask to hear of each.
    }
    if (instance->binding->state == BINDING_NEW &&
        (link->within
             ? patches_unread_target(&view, instance->entity) || is_unlisted_patch(validation, instance)
             : target_was_already_missing(validation, instance))) {
        return true;
    }
    // After its last overlay is deleted, a base's unresolved references are ignored.
    const bool is_dropped = instance->rule->is_built_in && link->units != UNITS_IGNORE &&
                            !instance_was_written_anew(instance) && instance_is_dropped(validation, instance);
    return is_dropped || link_knows_who_makes_target(validation, instance);
}

/* A dead path in a file that nothing deploys is still worth a warning, as the file can go too. */
static bool is_undeployed(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    if (!instance_is_left_to_packs(instance)) {
        return false;
    }
    if (instance_is_sample(validation, instance)) {
        const bool is_closed = link->within && !link->pointer && link->on_new == POLICY_ERROR;
        const bool looks_far =
            !link->path.attribute && !link->within && !instance->unit && link->reach == REACH_ANYWHERE;
        if (instance->binding->state == BINDING_NEW ? !is_closed : looks_far) {
            return true;
        }
    }
    return !link->within && (instance_is_unlisted(validation, instance) ||
                             (link->path.attribute && instance_is_dropped(validation, instance)));
}

Signs in_view_signs(Validation *validation, Instance *instance) {
    if (instance->rule->link->chart) {
        return 0; // It has weighed what its chart cannot see.
    }
    const Signs provided = provided_signs(validation, instance);
    if (signs_have(provided, SIGN_MAY_DANGLE) || is_known_to_need_no_target(validation, instance)) {
        return SIGN_MAY_DANGLE;
    }
    instance->spelled_in = file_spelling_target(validation, instance);
    const bool is_one_more = instance_was_written_anew(instance) && !instance->is_error &&
                             instance->rule->is_built_in && neighbours_dangle(validation, instance);
    return provided | sign_if(is_one_more, SIGN_PERHAPS_PROVIDED) |
           sign_if(instance->spelled_in, SIGN_SPELLED) |
           sign_if(unread_layer_bears_on(validation, instance) ||
                       lost_only_fragments(validation, instance->binding),
                   SIGN_UNREAD_LAYER) |
           sign_if(is_undeployed(validation, instance), SIGN_UNDEPLOYED);
}
