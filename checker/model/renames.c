#include "model/renames.h"

Str entity_name(const Entity *entity) {
    const Attribute *name = type_name_attribute(entity->type);
    return name ? field_text((Field){entity, name}) : STR_NONE;
}

bool entity_is_renamed(const Entity *entity) {
    const Attribute *name = type_name_attribute(entity->type);
    return name && entity_counterpart(entity) &&
           !fields_agree((Field){entity, name}, (Field){entity_counterpart(entity), name});
}

const Entity *file_find_alike(const ModelFile *file, const Entity *other) {
    VEC_EACH (item, &file->entities) {
        const Entity *entity = *item;
        if (entity->place == other->place && entity->node == other->node && entity->via == other->via &&
            entity->offset == other->offset && entity->inner_node == other->inner_node) {
            return entity;
        }
    }
    return NULL;
}

static const Entity *entity_of_intent(const ModelFile *file, const Intent *intent) {
    return intent->alike                           ? file_find_alike(file, intent->alike)
           : intent->entity < file->entities.count ? file->entities.items[intent->entity]
                                                   : NULL;
}

void model_take_intents(Model *model, const Intents *intents) {
    Map files = {0};
    VEC_EACH (file, &model->changed_files[BASE]) {
        map_put(model->arena, &files, (*file)->source->path, *file);
    }
    model->intents = *intents;
    VEC_EACH (intent, intents) {
        const ModelFile *file = map_get(&files, intent->path);
        const Entity *entity = file ? entity_of_intent(file, intent) : NULL;
        if (entity) {
            map_put(model->arena, &model->intent_by_entity, KEY_OF(entity), intent);
        } else if (!file && !intent->entity && !intent->alike) {
            map_put(model->arena, &model->intent_by_folder, intent->path, intent);
        }
    }
}

const Intent *model_folder_intent(const Model *model, Str folder) {
    return map_get(&model->intent_by_folder, folder);
}

const Intent *model_intent(const Model *model, const Entity *old) {
    return old->file->is_folder ? model_folder_intent(model, old->file->source->path)
                                : map_get(&model->intent_by_entity, KEY_OF(old));
}

Signs intent_signs(const Intent *intent) {
    return intent && !intent_is_sure(intent)
               ? SIGN_GUESSED | sign_if(intent->kind == INTENT_SPLIT, SIGN_SPLIT)
               : 0;
}

Signs rename_signs(const Model *model, const Entity *entity) {
    if (!entity->parent || entity_is_stand_in(entity) || !entity_is_renamed(entity)) {
        return 0;
    }
    // A copy was renamed where its name is written.
    const Entity *written = field_origin((Field){entity, type_name_attribute(entity->type)}).entity;
    const Entity *old = entity_counterpart(entity->file->copy_number ? written : entity);
    return old ? intent_signs(model_intent(model, old)) : 0;
}

const Entity *guessed_rename_around(const Model *model, const Entity *entity) {
    while (entity && !rename_signs(model, entity)) {
        entity = entity->parent;
    }
    return entity;
}
