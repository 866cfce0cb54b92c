#include "layers/origins.h"

typedef struct SiteKey {
    const ModelFile *file;
    const void *reader; /* a place, a type, an attribute, or NULL for any string attribute */
    uint32_t node, via, offset, length;
    uintptr_t site;
} SiteKey;

static SiteKey entity_key(const Entity *entity, const void *reader) {
    return (SiteKey){entity->file, reader, entity->node, entity->via, entity->offset, 0, SITE_NONE};
}

static SiteKey reading_key(const ModelFile *file, const Reading *reading, const Attribute *attribute) {
    return (SiteKey){file,         attribute,       reading->node,
                     reading->via, reading->offset, reading->site == SITE_PART ? reading->length : 0,
                     reading->site};
}

static bool is_text(Field field) {
    const Reading *reading = field_reading(field);
    return field.attribute->member.type.sort == SORT_STRING && reading->origin == ORIGIN_WRITTEN &&
           reading->site;
}

static void note_field(Origins *origins, Field field, const Attribute *reader) {
    const SiteKey key = reading_key(field.entity->file, field_reading(field), reader);
    Field *known = MAP_ENSURE(origins->scratch, &origins->fields, KEY_OF(key), Field);
    *known = known->entity ? *known : field;
}

static void index_file(Origins *origins, const ModelFile *file) {
    if (!map_add(origins->scratch, &origins->indexed_files, KEY_OF(file))) {
        return;
    }
    for (size_t i = file->entities.count - 1; i > 0; i--) {
        const Entity *entity = file->entities.items[i];
        const SiteKey by_place = entity_key(entity, entity->place);
        const SiteKey by_type = entity_key(entity, entity->type);
        map_put(origins->scratch, &origins->entities, KEY_OF(by_place), entity);
        map_put(origins->scratch, &origins->entities, KEY_OF(by_type), entity);
    }
    for (size_t i = 1; i < file->entities.count; i++) {
        VEC_EACH (attribute, &file->entities.items[i]->type->attributes) {
            const Field field = {file->entities.items[i], *attribute};
            if (field_reading(field)->site && field_reading(field)->origin != ORIGIN_INHERITED) {
                note_field(origins, field, *attribute);
            }
            if (is_text(field) && !(*attribute)->is_fixed && !field.entity->type->is_inferred) {
                note_field(origins, field, NULL);
            }
        }
    }
}

/* A value as it would be read where it is written. */
typedef struct Traced {
    ModelFile *file; /* NULL when it is written nowhere */
    Reading reading;
} Traced;

static bool has_same_value(Field field, const Reading *reading) {
    const Reading *own = field_reading(field);
    return (own->data != NULL) == (reading->data != NULL) && own->origin == reading->origin &&
           str_equal((Str){own->data, own->length}, (Str){reading->data, reading->length});
}

/* Its entity is NULL when no written entity reads the value so. */
static Field written_field(Origins *origins, const Traced *traced, const Attribute *attribute) {
    index_file(origins, traced->file);
    const SiteKey own = reading_key(traced->file, &traced->reading, attribute);
    const SiteKey any = reading_key(traced->file, &traced->reading, NULL);
    const Field *found = map_get(&origins->fields, KEY_OF(own));
    if (!found && attribute->member.type.sort == SORT_STRING && !attribute->is_fixed &&
        !attribute->values.count) {
        found = map_get(&origins->fields, KEY_OF(any));
    }
    return found && has_same_value(*found, &traced->reading) ? *found : (Field){0};
}

static Traced trace_part(const Piece *scalar, Span part, Reading reading) {
    const Provenance from = piece_provenance(scalar, part);
    const Reading site = provenance_reading(&from, part.end - part.start);
    // A value inside a string of YAML cannot be edited when that string lies in another.
    const bool is_nested_twice = reading.inner_quoting && site.inner_quoting;
    reading.node = site.node;
    reading.via = site.via;
    reading.offset = site.offset;
    reading.site = is_nested_twice ? SITE_NONE : site.site;
    reading.inner_quoting = reading.inner_quoting ? reading.inner_quoting : site.inner_quoting;
    return (Traced){from.file, reading};
}

static Traced trace_reading(const Piece *const *pieces, Reading reading) {
    if (!reading.site) {
        return (Traced){NULL, reading};
    }
    const Piece *piece = pieces[reading.node];
    if (reading.site != SITE_INSERTION && !piece->is_null) {
        return trace_part(piece, (Span){reading.offset, reading.offset + reading.length}, reading);
    }
    reading.node = piece->from.node;
    reading.via = piece->from.via;
    reading.site = piece->from.is_editable && !piece->from.inner_tree ? reading.site : SITE_NONE;
    return (Traced){piece->from.file, reading};
}

/* What a generator's env file holds lies in no resource where it is written, so it inherits nothing there. */
static void keep_inherited_values(Entity *stand_in) {
    VEC_EACH (attribute, &stand_in->type->attributes) {
        Reading *reading = &stand_in->readings[(*attribute)->index];
        if (reading->origin == ORIGIN_INHERITED &&
            !entity_enclosing(stand_in, (*attribute)->fallback->owner)) {
            reading->origin = reading->data ? ORIGIN_DEFAULT : ORIGIN_ABSENT;
        }
    }
}

/* It has the entity's values, but at first no place for any of them. */
static Entity *stand_in_for(Origins *origins, const Entity *entity, const Entity *position) {
    const size_t count = entity->type->attributes.count;
    Entity *stand_in = arena_copy(origins->arena, entity, sizeof(Entity) + count * sizeof(Reading));
    stand_in->file = position->file;
    stand_in->parent = entity_written(entity->parent);
    entity_pair_alone(origins->arena, stand_in, NULL);
    stand_in->index = stand_in->inner_node = 0;
    stand_in->end = 1;
    stand_in->node = position->node;
    stand_in->via = position->via;
    stand_in->offset = position->offset;
    stand_in->length = position->length;
    for (size_t i = 0; i < count; i++) {
        stand_in->readings[i].site = SITE_NONE;
    }
    keep_inherited_values(stand_in);
    return stand_in;
}

static Field stand_in_field(Origins *origins, Field field, const Traced *traced, const Entity *written) {
    const Entity own = {.file = traced->file, .node = traced->reading.node, .via = traced->reading.via};
    const bool has_own_place = traced->file && (traced->file != written->file || !traced->reading.site);
    Entity *stand_in = stand_in_for(origins, field.entity, has_own_place ? &own : written);
    stand_in->readings[field.attribute->index] = traced->reading;
    return (Field){stand_in, field.attribute};
}

static Field origin_of(Origins *origins, Field field, const Piece *const *pieces, const Entity *written) {
    Traced traced = trace_reading(pieces, *field_reading(field));
    traced.reading.site = traced.file ? traced.reading.site : SITE_NONE;
    const Field own = {written, field.attribute};
    if (!traced.reading.site && !field_reading(own)->site && has_same_value(own, &traced.reading)) {
        return own;
    }
    const Field found = traced.reading.site ? written_field(origins, &traced, field.attribute) : (Field){0};
    return found.entity ? found : stand_in_field(origins, field, &traced, written);
}

static void note_literal(Origins *origins, Field whole, const Traced *traced, Span inner,
                         const Entity *written) {
    const Str text = field_text(whole);
    const Field field = stand_in_field(origins, whole, traced, written);
    // Only the whole tells whether the author changed it.
    entity_set_counterpart(field.entity, field.entity);
    VEC_PUSH(origins->scratch, &origins->literals,
             (Literal){whole, field, str_slice(text, 0, inner.start), str_skip(text, inner.end)});
}

static void add_literal(Origins *origins, Field whole, const Piece *scalar, Span part,
                        const Entity *written) {
    Reading reading = *field_reading(whole);
    const Span inner = {part.start - reading.offset, part.end - reading.offset};
    reading.data += inner.start;
    reading.length = (uint32_t)(inner.end - inner.start);
    const Traced traced = trace_part(scalar, part, reading);
    if (traced.file && traced.reading.site) {
        note_literal(origins, whole, &traced, inner, written);
    }
}

/* The last resort, for a name that keeps nothing of the variable: plain text in place of all that is written.
 */
static void add_whole_as_literal(Origins *origins, Field whole, const Piece *as_written,
                                 const Entity *written) {
    Reading reading = *field_reading(whole);
    reading.data = str_copy(origins->arena, as_written->text).data;
    reading.length = (uint32_t)as_written->text.length;
    Traced traced = trace_part(as_written, (Span){0, as_written->text.length}, reading);
    if (traced.file && traced.reading.site) {
        traced.reading.site = SITE_PART; // The written value is unknown, and its own cell cannot be edited.
        note_literal(origins, whole, &traced, (Span){0, field_reading(whole)->length}, written);
    }
}

static void add_literals(Origins *origins, Field field, const Piece *const *pieces, const Entity *written) {
    const Reading *reading = field_reading(field);
    const Span span = {reading->offset, reading->offset + reading->length};
    if (reading->origin != ORIGIN_WRITTEN || !reading->site || !entity_is_in(field.entity, HEAD) ||
        !piece_has_variable(pieces[reading->node], span)) {
        return;
    }
    const Piece *scalar = pieces[reading->node];
    for (size_t i = 0; i < scalar->segments.count; i++) {
        const Span part = piece_segment_within(scalar, i, span);
        if (part.start < part.end) {
            add_literal(origins, field, scalar, part, written);
        }
    }
    if (scalar->as_written && reading->site == SITE_VALUE) {
        add_whole_as_literal(origins, field, scalar->as_written, written);
    }
}

/* Its `file` is NULL when a layer made up the node, as it does a selector for its labels. */
static Entity position_of(const Entity *entity, const Piece *piece) {
    const Span part = {entity->offset, entity->offset + entity->length};
    const Provenance from = entity->length ? piece_provenance(piece, part) : piece->from;
    Entity position = {.file = from.file, .node = from.node, .via = from.via};
    if (from.inner_tree && !entity->length) {
        position.offset = from.inner_node->start;
        position.length = from.inner_node->end - from.inner_node->start;
    } else if (entity->length) {
        const Reading site = provenance_reading(&from, entity->length);
        position.offset = site.site ? site.offset : 0;
        position.length = site.site ? entity->length : 0;
    }
    return position;
}

static const Entity *written_entity(Origins *origins, const Entity *entity, const Piece *piece,
                                    const Entity *document) {
    const Entity position = position_of(entity, piece);
    if (!position.file) {
        const Entity *parent = entity_written(entity->parent);
        return stand_in_for(origins, entity, parent->parent ? parent : document);
    }
    index_file(origins, position.file);
    const SiteKey by_place = entity_key(&position, entity->place);
    const SiteKey by_type = entity_key(&position, entity->type);
    const Entity *found = map_get(&origins->entities, KEY_OF(by_place));
    found = found ? found : map_get(&origins->entities, KEY_OF(by_type));
    return found ? found : stand_in_for(origins, entity, &position);
}

void origins_trace(Origins *origins, ModelFile *copy, const Piece *const *pieces, const Entity *document) {
    Written *written = ARENA_ARRAY(origins->arena, Written, copy->entities.count);
    copy->written = written;
    for (size_t i = 0; i < copy->entities.count; i++) {
        const Entity *entity = copy->entities.items[i];
        Field *fields = ARENA_ARRAY(origins->arena, Field, entity->type->attributes.count + 1);
        written[i].entity =
            i ? written_entity(origins, entity, pieces[entity->node], document) : file_entity(document->file);
        written[i].fields = fields;
        VEC_EACH (attribute, &entity->type->attributes) {
            const Field field = {entity, *attribute};
            const bool is_own = i && field_reading(field)->origin != ORIGIN_INHERITED;
            fields[(*attribute)->index] = is_own ? origin_of(origins, field, pieces, written[i].entity)
                                                 : (Field){written[i].entity, *attribute};
            if (is_own) {
                add_literals(origins, field, pieces, written[i].entity);
            }
        }
    }
}

Field origins_field_of(Origins *origins, const Piece *scalar, Field like) {
    const Str text = str_copy(origins->arena, scalar->text);
    const Reading reading = {.data = text.data,
                             .length = (uint32_t)text.length,
                             .origin = scalar->is_opaque ? ORIGIN_UNKNOWN : ORIGIN_WRITTEN};
    Traced traced = trace_part(scalar, (Span){0, text.length}, reading);
    const Field found =
        traced.file && traced.reading.site ? written_field(origins, &traced, like.attribute) : (Field){0};
    traced.reading.site = SITE_NONE;
    return found.entity ? found : stand_in_field(origins, like, &traced, entity_written(like.entity));
}

/* What stands in an unchanged file has not changed. */
static void pair_stand_in(const Entity *written, const Entity *copied) {
    if (entity_is_stand_in(written)) {
        entity_set_counterpart(written, source_is_shared(written->file->source) ? written
                                                                                : entity_counterpart(copied));
    }
}

void origins_pair_stand_ins(const ModelFile *copy) {
    VEC_EACH (entity, &copy->entities) {
        const Written *written = &copy->written[(*entity)->index];
        pair_stand_in(written->entity, *entity);
        for (size_t i = 0; i < (*entity)->type->attributes.count; i++) {
            pair_stand_in(written->fields[i].entity, *entity);
        }
    }
}
