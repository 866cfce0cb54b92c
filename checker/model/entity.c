#include "model/entity.h"

#include <stdlib.h>

#include "model/spelling.h"
#include "support/path.h"

Str entity_folder(const Entity *entity) {
    return path_folder(entity->file->source->path);
}

void entity_set_counterpart(const Entity *entity, const Entity *counterpart) {
    const Entity **row =
        entity->own_pairing ? entity->own_pairing : &entity->file->counterparts[entity->index];
    *row = counterpart;
}

void entities_pair(const Entity *old, const Entity *new) {
    entity_set_counterpart(old, new);
    entity_set_counterpart(new, old);
}

void entity_pair_alone(Arena *arena, Entity *entity, const Entity *counterpart) {
    entity->own_pairing = ARENA_NEW(arena, const Entity *);
    *entity->own_pairing = counterpart;
}

const Entity *entity_enclosing(const Entity *entity, const EntityType *type) {
    do {
        entity = entity->parent;
    } while (entity && entity->type != type);
    return entity;
}

const Entity *entity_top(const Entity *entity) {
    while (entity->parent && entity->parent->parent) {
        entity = entity->parent;
    }
    return entity;
}

/* The first position in the file's `by_type` that is not before this entity of this type. */
static size_t position_by_type(const ModelFile *file, size_t type, size_t index) {
    size_t low = 0;
    for (size_t high = file->entities.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const size_t other = file->by_type[middle];
        if (file->types[other] != type ? file->types[other] < type : other < index) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

void entity_add_nested(Arena *arena, const Entity *entity, const EntityType *type, Entities *found) {
    file_ensure_read(entity->file);
    const ModelFile *file = entity->file;
    if (file->by_type && entity->end - entity->index > ENTITIES_WORTH_A_SEARCH) {
        const size_t end = position_by_type(file, type->id, entity->end);
        for (size_t i = position_by_type(file, type->id, entity->index + 1); i < end; i++) {
            VEC_PUSH(arena, found, file->entities.items[file->by_type[i]]);
        }
        return;
    }
    const uint32_t *types = file->types;
    for (size_t i = entity->index + 1; i < entity->end; i++) {
        if (types ? types[i] == type->id : entity->file->entities.items[i]->type == type) {
            VEC_PUSH(arena, found, entity->file->entities.items[i]);
        }
    }
}

void entity_add_children(Arena *arena, const Entity *entity, const EntityType *type, Entities *found) {
    file_ensure_read(entity->file);
    for (size_t i = entity->index + 1; i < entity->end; i = entity->file->entities.items[i]->end) {
        if (!type || entity->file->entities.items[i]->type == type) {
            VEC_PUSH(arena, found, entity->file->entities.items[i]);
        }
    }
}

int entity_compare(const Entity *left, const Entity *right) {
    if (left->file == right->file) {
        return ORDER_OF(left->index, right->index);
    }
    return left->file->id == right->file->id ? ORDER_OF(left->file->copy_number, right->file->copy_number)
                                             : ORDER_OF(left->file->id, right->file->id);
}

static int compare_items(const void *left, const void *right) {
    return entity_compare(*(const Entity *const *)left, *(const Entity *const *)right);
}

Entities entities_copy(Arena *arena, const Entities *entities) {
    if (!entities->count) {
        return (Entities){0};
    }
    void *items = arena_copy(arena, (const void *)entities->items, entities->count * sizeof(Entity *));
    return (Entities){(const Entity **)items, entities->count, entities->count};
}

void entities_normalize(Entities *entities) {
    size_t ordered = 1;
    while (ordered < entities->count &&
           entity_compare(entities->items[ordered - 1], entities->items[ordered]) < 0) {
        ordered++;
    }
    if (ordered >= entities->count) {
        return;
    }
    VEC_SORT(entities, compare_items);
    size_t kept = 0;
    for (size_t i = 0; i < entities->count; i++) {
        if (!kept || entities->items[kept - 1] != entities->items[i]) {
            entities->items[kept++] = entities->items[i];
        }
    }
    entities->count = kept;
}

bool entities_contain(const Entities *entities, const Entity *entity) {
    VEC_EACH (item, entities) {
        if (*item == entity) {
            return true;
        }
    }
    return false;
}

bool sorted_entities_contain(const Entities *sorted, const Entity *entity) {
    return sorted->count && bsearch((const void *)&entity, (const void *)sorted->items, sorted->count,
                                    sizeof(Entity *), compare_items);
}

bool entity_has_skipped_counterpart_file(const Entity *entity) {
    const Entity *other = entity_counterpart(file_entity(entity->file));
    return other && other->file->skip;
}

Field field_owner(Field field) {
    while (field_reading(field)->origin == ORIGIN_INHERITED) {
        const Attribute *fallback = field.attribute->fallback;
        field = (Field){entity_enclosing(field.entity, fallback->owner), fallback};
    }
    return field;
}

Field field_origin(Field field) {
    if (!field.attribute) {
        return (Field){field.entity ? entity_written(field.entity) : NULL, NULL};
    }
    field = field_owner(field);
    const Written *written = field.entity->file->written;
    return written ? written[field.entity->index].fields[field.attribute->index] : field;
}

bool fields_agree(Field left, Field right) {
    const Reading *first = field_reading(left);
    const Reading *second = field_reading(right);
    if (!first->data || !second->data) {
        return !first->data && !second->data;
    }
    if (str_equal((Str){first->data, first->length}, (Str){second->data, second->length})) {
        return (first->origin == ORIGIN_UNKNOWN) == (second->origin == ORIGIN_UNKNOWN);
    }
    if (spellings_agree(left.attribute, field_text(left), right.attribute, field_text(right))) {
        return true;
    }
    const Value value = field_value(left);
    return value.kind != VALUE_UNDEFINED &&
           !(value.kind == VALUE_NUMBER && number_overflowed(value.number)) &&
           value_equal(value, field_value(right));
}

bool field_is_changed(Field field) {
    const Field other = {entity_counterpart(field.entity), field.attribute};
    if (!other.entity || other.entity == field.entity) {
        return !other.entity;
    }
    if (field_reading(field)->origin == ORIGIN_DEFAULT && field_reading(other)->origin == ORIGIN_DEFAULT) {
        return false;
    }
    return !fields_agree(field, other);
}

bool entities_share_key(const Entity *left, const Entity *right) {
    VEC_EACH (attribute, &left->type->attributes) {
        if ((*attribute)->is_key && !fields_agree((Field){left, *attribute}, (Field){right, *attribute})) {
            return false;
        }
    }
    return true;
}

const Attribute *type_name_attribute(const EntityType *type) {
    const Attribute *fixed = NULL;
    VEC_EACH (attribute, &type->attributes) {
        if ((*attribute)->is_key && !(*attribute)->is_fixed) {
            return *attribute;
        }
        fixed = !fixed && (*attribute)->is_key ? *attribute : fixed;
    }
    return fixed;
}

bool field_was_deleted(Field field) {
    const Entity *old = entity_counterpart(field.entity);
    return old && field_reading((Field){old, field.attribute})->origin == ORIGIN_WRITTEN &&
           field_reading(field)->origin != ORIGIN_WRITTEN;
}
