#include "validate/cells.h"

#include "links/copies.h"
#include "links/pointer/steps.h"
#include "validate/deployed.h"

typedef struct SiteKey {
    const ModelFile *file;
    uint64_t position, extent;
    uint64_t is_path; /* a name cut out of a path does not take the whole of a new path */
} SiteKey;

static SiteKey site_of(const Validation *validation, Field field) {
    const Reading *reading = field_reading(field);
    if (reading->site == SITE_NONE) {
        return (SiteKey){field.entity->file, (uint64_t)field.entity->index << 32 | field.attribute->index,
                         UINT64_MAX, 0};
    }
    SiteKey key = {field.entity->file, (uint64_t)reading->node << 32 | reading->via,
                   reading->site == SITE_PART || reading->site == SITE_BYTES
                       ? (uint64_t)reading->offset << 32 | reading->length
                       : 0,
                   validation->is_path[field.attribute->id]};
    const Query *path =
        reading->site == SITE_INSERTION ? field.entity->place->sources[field.attribute->index].path : NULL;
    for (size_t i = reading->offset; path && i < path->steps.count; i++) {
        key.extent = hash_mix(key.extent, str_hash(path->steps.items[i].text));
    }
    return key;
}

/* A pack may tell what a thing is by the key above it, as in `gateway: {enabled: true, name: front}`. */
static bool is_sorted_by_key(Field field) {
    const Place *place = field.entity->place;
    const Query *path =
        place && field.entity->type->pack.length ? place->sources[field.attribute->index].path : NULL;
    return path && path->steps.count && path->steps.items[path->steps.count - 1].kind == QUERY_OWN_KEY;
}

/* That does not keep the key from following where it is a name in its own right, as among a chart's values.
 */
static bool has_fixed_field(const Cell *cell) {
    bool is_name = false;
    bool sorts = false;
    VEC_EACH (field, &cell->fields) {
        const Reading *reading = field_reading(*field);
        if (reading->site == SITE_NONE || reading->origin == ORIGIN_UNKNOWN ||
            (field->attribute->is_fixed && !is_sorted_by_key(*field))) {
            return true;
        }
        sorts |= field->attribute->is_fixed;
        is_name |=
            !field->attribute->is_fixed && field->attribute == type_name_attribute(field->entity->type);
    }
    return sorts && !is_name;
}

static Cell *add_field(Validation *validation, Field field) {
    const SiteKey key = site_of(validation, field);
    const Reading *reading = field_reading(field);
    Cell *cell = MAP_ENSURE(validation->arena, &validation->cells, KEY_OF(key), Cell);
    VEC_PUSH(validation->arena, &cell->fields, field);
    // What only an inferred link reads is paired too loosely to tell what the author changed.
    cell->is_frozen |= !field.entity->type->is_inferred &&
                       (field_is_changed(field) || field_is_deployed_anew(validation, field));
    const bool is_fixed =
        field.attribute->is_fixed || reading->site == SITE_NONE || reading->origin == ORIGIN_UNKNOWN;
    cell->is_fixed = (is_fixed || cell->is_fixed) && has_fixed_field(cell);
    return cell;
}

static bool may_share_site(Field field, const Reading *wanted) {
    const Reading *reading = field_reading(field);
    return reading->site && reading->origin != ORIGIN_INHERITED && (!wanted || reading->node == wanted->node);
}

static Cell *listed_cell(Validation *validation, Field field) {
    enum { ENTITIES_WORTH_AN_INDEX = 200 };
    const SiteKey key = site_of(validation, field);
    Cell *cell = map_get(&validation->cells, KEY_OF(key));
    if (cell || !field_reading(field)->site) {
        return cell;
    }
    // A large file gets all of its cells in one pass; a small one is searched for each value.
    const ModelFile *file = field.entity->file;
    const Reading *wanted = file->entities.count < ENTITIES_WORTH_AN_INDEX ? field_reading(field) : NULL;
    const uintptr_t search[] = {(uintptr_t)file, wanted ? wanted->node : UINT32_MAX};
    if (!map_add(validation->arena, &validation->searched, KEY_OF(search))) {
        return NULL;
    }
    for (size_t i = 0; i < file->entities.count; i++) {
        const Entity *entity = file->entities.items[i];
        VEC_EACH (attribute, &entity->type->attributes) {
            if (may_share_site((Field){entity, *attribute}, wanted)) {
                add_field(validation, (Field){entity, *attribute});
            }
        }
    }
    const Fields stand_ins = file_stand_ins(validation->linker, file);
    VEC_EACH (stand_in, &stand_ins) {
        if (may_share_site(*stand_in, wanted)) {
            add_field(validation, *stand_in);
        }
    }
    return map_get(&validation->cells, KEY_OF(key));
}

Cell *validation_join_cell(Validation *validation, Field field) {
    Cell *cell = listed_cell(validation, field);
    for (size_t i = 0; cell && i < cell->fields.count; i++) {
        if (cell->fields.items[i].entity == field.entity &&
            cell->fields.items[i].attribute == field.attribute) {
            return cell;
        }
    }
    return add_field(validation, field);
}

Cell *validation_cell(Validation *validation, Field field) {
    if (field_is_pointer_step(field)) {
        return validation_join_cell(validation, field);
    }
    field = field_origin(field);
    Cell *cell = listed_cell(validation, field);
    return cell ? cell : add_field(validation, field);
}

static bool attribute_allows(const Attribute *attribute, Sort sort, Value value) {
    bool is_listed = !attribute->values.count;
    VEC_EACH (allowed, &attribute->values) {
        is_listed |= value_equal(value_parse(*allowed, sort), value);
    }
    return is_listed &&
           !(attribute->min.data && value_compare(value, value_parse(attribute->min, sort)) < 0) &&
           !(attribute->max.data && value_compare(value, value_parse(attribute->max, sort)) > 0);
}

bool cell_allows(const Cell *cell, Sort sort, Value value) {
    VEC_EACH (field, &cell->fields) {
        if (field->attribute->member.type.sort == sort && !attribute_allows(field->attribute, sort, value)) {
            return false;
        }
    }
    return true;
}

void overlay_set(Arena *arena, Overlay *overlay, const Cell *cell, Str text) {
    VEC_EACH (field, &cell->fields) {
        *MAP_ENSURE(arena, overlay, KEY_OF(*field), Str) = text;
    }
}
