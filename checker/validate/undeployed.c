#include "validate/undeployed.h"

#include "links/units.h"
#include "model/movement.h"
#include "support/path.h"

bool instance_is_sample(const Validation *validation, const Instance *instance) {
    return instance->rule->is_built_in && instance->rule->severity != SEVERITY_ERROR &&
           files_is_sample(&validation->model->rules->files, instance->entity->file->source->path);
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

bool instance_is_dropped(Validation *validation, const Instance *instance) {
    const Entity *old = entity_counterpart(instance->entity);
    if (!old || entity_has_units(validation->linker, instance->entity, HEAD)) {
        return false;
    }
    VEC_EACH (inclusion, entity_inclusions(validation->linker, old, BASE)) {
        if (entity_counterpart((*inclusion)->layer) && entity_is_in((*inclusion)->unit->root, HEAD)) {
            return true;
        }
    }
    return false;
}

bool instance_is_left_out(Validation *validation, const Instance *instance) {
    if (entity_has_units(validation->linker, instance->entity, HEAD)) {
        return false;
    }
    const Str folder = path_folder(instance->entity->file->source->path);
    const SourceFiles files = files_below(validation->model, folder, HEAD);
    VEC_EACH (source, &files) {
        ModelFile *neighbour = str_equal(path_folder((*source)->path), folder)
                                   ? model_listed_file(validation->model, HEAD, (*source)->path)
                                   : NULL;
        if (neighbour && file_inclusions(validation->linker, neighbour, HEAD)->count &&
            holds_type(neighbour, entity_top(instance->entity)->type)) {
            return true;
        }
    }
    return false;
}
