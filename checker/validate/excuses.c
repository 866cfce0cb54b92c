#include "validate/excuses.h"

#include "links/family.h"
#include "links/paths.h"
#include "model/movement.h"
#include "source/gitignore.h"
#include "support/path.h"
#include "validate/deployed.h"
#include "validate/habit.h"
#include "validate/imports.h"
#include "validate/undeployed.h"
#include "validate/unread.h"

/* A patch of a remote Deployment may mount a volume that only the Deployment declares. */
static bool lies_in_loose_fragment(View *view, const Entity *entity) {
    while (entity && !entity_is_fragment(view->linker, entity, HEAD)) {
        entity = entity->parent;
    }
    return entity && view_family(view, entity).count == 1;
}

/* So may a patch that its kustomization does not list yet, of what that deploys from its folder. */
static bool lies_in_optional_patch(Validation *validation, const Instance *instance) {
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

static bool has_template(const Validation *validation, Str path) {
    const Str start = str_concat(validation->arena, path, STR("."));
    const SourceFiles files = files_below(validation->model, path_folder(path), HEAD);
    VEC_EACH (file, &files) {
        if (str_starts((*file)->path, start) &&
            globs_match(&validation->model->rules->files.programs, (*file)->path)) {
            return true;
        }
    }
    return false;
}

/* login.yaml is rendered from login.yaml.j2, and so may a folder's kustomization be. */
static bool target_is_rendered(const Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    const Str path =
        link->path.attribute ? path_link_destination(validation->linker, link, instance->entity) : STR_NONE;
    for (size_t i = 0; path.length && i < link->path.entries.count; i++) {
        if (has_template(validation, path_join(validation->arena, path, link->path.entries.items[i]))) {
            return true;
        }
    }
    return path.length && has_template(validation, path);
}

static Signs new_reference_signs(Validation *validation, const Instance *instance, View *view) {
    if (instance->rule->link->within) {
        return sign_if(lies_in_loose_fragment(view, instance->entity) ||
                           lies_in_optional_patch(validation, instance),
                       SIGN_LOOSE_FRAGMENT);
    }
    if (instance->rule->severity == SEVERITY_ERROR) {
        return 0; // The settings ask to hear of each.
    }
    const Link *link = instance->rule->link;
    const bool may_be_outside = link->path.attribute || link->on_new != POLICY_ERROR;
    return sign_if(may_be_outside &&
                       (neighbours_dangle(validation, instance) || same_paths_dangle(validation, instance)),
                   SIGN_NEIGHBOURS_DANGLE) |
           sign_if(is_known_outsider(validation, instance), SIGN_KNOWN_OUTSIDER) |
           sign_if(target_is_rendered(validation, instance), SIGN_MADE_ELSEWHERE);
}

/* One test's Namespace is not another's. */
static bool lost_only_other_samples(const Validation *validation, const Instance *instance) {
    VEC_EACH (old, &instance->binding->lost) {
        const Str path = (*old)->file->source->path;
        if (!files_sample_folder(&validation->model->rules->files, path).data ||
            path_lies_in(instance->entity->file->source->path, path_folder(path))) {
            return false;
        }
    }
    return instance->binding->lost.count > 0;
}

/* An example leaves its Secrets and classes to its reader, so it never relied on those of another folder. */
static bool is_left_to_reader(const Validation *validation, const Instance *instance) {
    const Str samples =
        files_sample_folder(&validation->model->rules->files, instance->entity->file->source->path);
    return samples.data && !instance->rule->link->within &&
           instance->rule->link->on_deleted == POLICY_WARNING &&
           instance->binding->state == BINDING_DELETED &&
           binding_lost_only_outside(instance->binding, samples);
}

/* A dead path in a file that nothing deploys is still worth a warning, as the file can go too. */
static Signs undeployed_signs(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    if (!instance->rule->is_built_in || instance->rule->severity == SEVERITY_ERROR) {
        return 0;
    }
    if (link->path.attribute) {
        return sign_if(instance_is_let_go(validation, instance) ||
                           instance_is_left_out(validation, instance) ||
                           instance_is_stale_copy(validation, instance),
                       SIGN_LEFT_OUT);
    }
    const bool is_loose_sample = !link->within && link->reach == REACH_ANYWHERE && !instance->unit &&
                                 instance_is_sample(validation, instance);
    const bool is_dropped = instance->unit ? unit_is_dropped(validation, instance->unit)
                                           : instance_is_dropped(validation, instance);
    return sign_if(link->units != UNITS_IGNORE && is_dropped, SIGN_DROPPED) |
           sign_if(is_loose_sample && lost_only_other_samples(validation, instance), SIGN_MADE_ELSEWHERE) |
           sign_if(is_left_to_reader(validation, instance), SIGN_MADE_ELSEWHERE) |
           sign_if(is_loose_sample || (!link->within && link->units != UNITS_IGNORE &&
                                       instance_is_commented_out(validation, instance)),
                   SIGN_LEFT_OUT);
}

/* Its kustomization does not list it yet, or only in a comment. */
static bool is_draft(Validation *validation, const Instance *instance) {
    return instance_is_left_to_packs(instance) && !instance->rule->link->within &&
           (instance_is_left_out(validation, instance) || instance_is_commented_out(validation, instance));
}

/* A new example may list files that are still to be generated, and a new test's input may be wrong on
 * purpose. */
static Signs sample_signs(Validation *validation, const Instance *instance) {
    if (!instance_is_sample(validation, instance)) {
        return sign_if(is_draft(validation, instance), SIGN_IN_SAMPLE);
    }
    const Link *link = instance->rule->link;
    const bool is_new_file = !entity_counterpart(file_entity(instance->entity->file));
    return SIGN_IN_SAMPLE | sign_if(is_new_file && (link->path.attribute || link->pointer), SIGN_LEFT_OUT);
}

Signs absence_signs(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    const BindingState state = instance->binding->state;
    const bool is_gone = state != BINDING_NEW && state != BINDING_REDIRECTED;
    View view = instance_view(validation, instance);
    if (link->optional && view_test(&view, link->rule, link->optional, instance->entity)) {
        return SIGN_OPTIONAL;
    }
    if (link->chart) {
        return 0; // It has weighed what its chart cannot see.
    }
    return (state == BINDING_NEW ? new_reference_signs(validation, instance, &view) : 0) |
           (state == BINDING_NEW ? sample_signs(validation, instance) : 0) |
           (is_gone ? undeployed_signs(validation, instance) : 0) | obscurity_signs(validation, instance) |
           import_signs(validation, instance, is_gone) |
           sign_if(git_ignores_target(validation, instance), SIGN_GIT_IGNORES) |
           sign_if(target_may_be_in_unread_file(validation, instance, is_gone), SIGN_IN_SKIPPED_FILE) |
           sign_if(is_gone && lost_only_fragments(validation, instance->binding), SIGN_LOST_FRAGMENT);
}
