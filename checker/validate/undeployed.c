#include "validate/undeployed.h"

#include "links/units.h"
#include "model/folders.h"
#include "support/path.h"

bool instance_is_sample(const Validation *validation, const Instance *instance) {
    return instance_is_left_to_packs(instance) &&
           files_sample_folder(&validation->model->rules->files, instance->entity->file->source->path).data;
}

static bool has_double_beside(Validation *validation, const Entity *entity) {
    const Entities doubles = model_doubles(validation->model, entity, HEAD);
    VEC_EACH (other, &doubles) {
        if (str_equal(entity_folder(*other), entity_folder(entity))) {
            return true;
        }
    }
    return false;
}

static bool folder_has_doubles(Validation *validation, Str folder, const EntityType *type) {
    const Entities all = *model_entities(validation->model, type);
    VEC_EACH (entity, &all) {
        if (entity_is_in(*entity, HEAD) && str_equal(entity_folder(*entity), folder) &&
            has_double_beside(validation, *entity)) {
            return true;
        }
    }
    return false;
}

bool instance_is_snippet(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    if (instance->unit || link->within || link->path.attribute || !instance_is_sample(validation, instance)) {
        return false;
    }
    const Str folder = entity_folder(instance->entity);
    const uint64_t key[] = {str_hash(folder), (uintptr_t)link->to};
    bool *has_doubles = map_get(&validation->collections, KEY_OF(key));
    if (!has_doubles) {
        has_doubles = MAP_ENSURE(validation->arena, &validation->collections, KEY_OF(key), bool);
        *has_doubles = folder_has_doubles(validation, folder, link->to);
    }
    return *has_doubles;
}

static bool holds_type(ModelFile *file, const EntityType *type) {
    file_ensure_read(file);
    VEC_EACH (entity, &file->entities) {
        if ((*entity)->type == type) {
            return true;
        }
    }
    return false;
}

static bool is_included_by_another(Validation *validation, const Entity *entity, Revision revision) {
    VEC_EACH (inclusion, entity_inclusions(validation->linker, entity, revision)) {
        const Entity *root = (*inclusion)->unit->root;
        const SourceFile *own = entity->file->source;
        if (entity_is_in(root, HEAD) && root->file->source != own && root->file->source != own->counterpart) {
            return true;
        }
    }
    return false;
}

static bool unit_stands_alone_now(Validation *validation, const Unit *unit) {
    const Entity *old = entity_counterpart(unit->root);
    const View base = {.linker = validation->linker, .revision = BASE, .unit = unit};
    return old && !unit_layers(&base).count && entity_has_units(validation->linker, old, BASE);
}

/* A Flux Kustomization stays a root, though nothing applies its file any more. */
static bool root_file_is_dropped(Validation *validation, const Entity *root) {
    const Entity *old = entity_counterpart(root);
    if (!old || !entity_is_in(root, HEAD)) {
        return false;
    }
    VEC_EACH (inclusion, file_inclusions(validation->linker, root->file, HEAD)) {
        if (!unit_stands_alone_now(validation, (*inclusion)->unit)) {
            return false;
        }
    }
    return file_inclusions(validation->linker, old->file, BASE)->count > 0;
}

bool unit_is_dropped(Validation *validation, const Unit *unit) {
    return unit_stands_alone_now(validation, unit) || root_file_is_dropped(validation, unit->root);
}

bool instance_is_dropped(Validation *validation, const Instance *instance) {
    const Entity *old = entity_counterpart(instance->entity);
    if (instance->unit) {
        return unit_is_dropped(validation, instance->unit);
    }
    return old && is_included_by_another(validation, old, BASE) &&
           !is_included_by_another(validation, instance->entity, HEAD);
}

/* NULL unless the file lies in the folder itself, and some unit holds it. */
static ModelFile *deployed_file_in(Validation *validation, Str folder, const SourceFile *source) {
    ModelFile *file = str_equal(path_folder(source->path), folder)
                          ? model_listed_file(validation->model, HEAD, source->path)
                          : NULL;
    return file && file_inclusions(validation->linker, file, HEAD)->count ? file : NULL;
}

static bool is_left_out_of_folders_list(Validation *validation, const Instance *instance) {
    if (entity_has_units(validation->linker, instance->entity, HEAD)) {
        return false;
    }
    const Str folder = entity_folder(instance->entity);
    const SourceFiles files = files_below(validation->model, folder, HEAD);
    VEC_EACH (source, &files) {
        ModelFile *neighbour = deployed_file_in(validation, folder, *source);
        if (neighbour && holds_type(neighbour, entity_top(instance->entity)->type)) {
            return true;
        }
    }
    return false;
}

/* Whether a line that starts with "#" ends in the path: "# - ./pond/ks.yaml". */
static bool comment_names(Str bytes, Str path) {
    for (Str line; str_next(&bytes, '\n', &line);) {
        line = str_trim(line);
        const Str before = str_slice(line, 0, line.length - path.length);
        if (str_starts(line, STR("#")) && str_ends(line, path) &&
            (str_ends(before, STR(" ")) || str_ends(before, STR(" ./")))) {
            return true;
        }
    }
    return false;
}

static bool has_layer_that_comments_out(Validation *validation, Str folder, Str path) {
    const SourceFiles files = files_below(validation->model, folder, HEAD);
    VEC_EACH (source, &files) {
        const ModelFile *file = deployed_file_in(validation, folder, *source);
        // Finding the units has read every layer.
        if (file && !file->unread &&
            comment_names(file->source->bytes, path_relative(validation->arena, folder, path))) {
            return true;
        }
    }
    return false;
}

static bool is_commented_out(Validation *validation, const Instance *instance) {
    const ModelFile *file = instance->unit ? instance->unit->root->file : instance->entity->file;
    if (!file->source->in[HEAD] || file_inclusions(validation->linker, file, HEAD)->count) {
        return false;
    }
    for (Str folder = file->source->path; folder.length;) {
        folder = path_folder(folder);
        if (has_layer_that_comments_out(validation, folder, file->source->path)) {
            return true;
        }
    }
    return false;
}

static bool listed_namesake_was_deleted(Validation *validation, const Instance *instance) {
    const Entity *old = entity_counterpart(entity_top(instance->entity));
    if (!old || entity_has_units(validation->linker, old, BASE) ||
        entity_has_units(validation->linker, instance->entity, HEAD)) {
        return false;
    }
    const Entities doubles = model_doubles(validation->model, old, BASE);
    VEC_EACH (other, &doubles) {
        if (!entity_counterpart(*other) && entity_has_units(validation->linker, *other, BASE)) {
            return true;
        }
    }
    return false;
}

bool instance_is_unlisted(Validation *validation, const Instance *instance) {
    return is_left_out_of_folders_list(validation, instance) || is_commented_out(validation, instance) ||
           listed_namesake_was_deleted(validation, instance);
}
