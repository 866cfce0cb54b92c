#include "validate/near.h"

#include "links/units.h"
#include "model/candidates.h"
#include "model/renames.h"
#include "support/path.h"
#include "validate/undeployed.h"

/* A file in no unit may be a spare, a record or a rendered bundle, so it takes a common folder to tie it to
 * the other end. That is its top-level folder, or its own when it is unlisted or the target was deleted. */
static bool loose_end_lies_far(Validation *validation, const Instance *instance) {
    const Binding *binding = instance->binding;
    bool is_deleted = true;
    bool was_deployed = true;
    VEC_EACH (old, &binding->lost) {
        is_deleted &= !entity_counterpart(*old);
        was_deployed &= entity_has_units(validation->linker, *old, BASE);
    }
    const Str path = instance->entity->file->source->path;
    const bool is_in_other_tree = binding_lost_only_outside(binding, path_top_folder(path));
    if (instance->unit) {
        return instance->rule->link->units == UNITS_EACH && is_deleted && !was_deployed && is_in_other_tree;
    }
    if (is_in_other_tree && was_deployed) {
        return true;
    }
    return binding_lost_only_outside(binding, path_folder(path)) &&
           (is_deleted || instance_is_unlisted(validation, instance));
}

static bool has_nearer_namesake(Validation *validation, const Entity *reference, const Entity *target) {
    const Field name = {target, type_name_attribute(target->type)};
    const Str folder = entity_folder(reference);
    VEC_EACH (other, model_lookup(validation->model, name.attribute, field_value(name))) {
        if (entity_is_in(*other, HEAD) && entity_kind_hash(*other) == entity_kind_hash(target) &&
            path_shared_depth(folder, entity_folder(*other)) >
                path_shared_depth(folder, entity_folder(target))) {
            return true;
        }
    }
    return false;
}

/* A copy in oak/ still had elm's name, and now gets its own. What elm/ says has always meant elm's. */
static bool either_name_lives_nearer(Validation *validation, const Instance *instance) {
    const Entity *old = instance->binding->lost.items[0];
    return old == entity_top(old) && entity_is_renamed(old) &&
           (has_nearer_namesake(validation, instance->entity, old) ||
            has_nearer_namesake(validation, instance->entity, entity_counterpart(old)));
}

/* An example in no unit relies on its own folder at most, and a snippet only on its own file. */
static bool sample_stands_alone(Validation *validation, const Instance *instance) {
    const Entity *former = entity_counterpart(instance->entity);
    const Str samples =
        files_sample_folder(&validation->model->rules->files, instance->entity->file->source->path);
    VEC_EACH (old, &instance->binding->lost) {
        if (!former || (*old)->file == former->file) {
            return false;
        }
    }
    return instance_is_snippet(validation, instance) ||
           (instance->rule->link->merges && instance_is_sample(validation, instance) &&
            binding_lost_only_outside(instance->binding, samples));
}

/* It lies where things are put away, nothing from outside deploys it, and it just came there or its target
 * was deleted outside. */
static bool is_archived_apart(Validation *validation, const Instance *instance) {
    const FileRules *files = &validation->model->rules->files;
    const SourceFile *file = instance->entity->file->source;
    if (!files_may_be_archived(files, file->path)) {
        return false;
    }
    const bool has_just_come = file->counterpart && !files_may_be_archived(files, file->counterpart->path);
    VEC_EACH (old, &instance->binding->lost) {
        if (!has_just_come &&
            (entity_counterpart(*old) || files_may_be_archived(files, (*old)->file->source->path))) {
            return false;
        }
    }
    VEC_EACH (inclusion, file_inclusions(validation->linker, instance->entity->file, HEAD)) {
        if (!files_may_be_archived(files, (*inclusion)->unit->root->file->source->path)) {
            return false;
        }
    }
    return true;
}

bool ends_may_be_apart(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    if (instance->binding->is_weak || !instance->binding->lost.count) {
        return instance->binding->is_weak;
    }
    const bool looks_far = !link->path.attribute && !link->within && !link->chart;
    if (looks_far && !link->is_beneath && link->reach == REACH_ANYWHERE &&
        either_name_lives_nearer(validation, instance)) {
        return true;
    }
    return instance->rule->is_built_in &&
           ((looks_far && link->units != UNITS_IGNORE && loose_end_lies_far(validation, instance)) ||
            sample_stands_alone(validation, instance) || is_archived_apart(validation, instance));
}
