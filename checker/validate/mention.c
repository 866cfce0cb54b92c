#include "validate/mention.h"

#include "support/text.h"
#include "validate/cells.h"
#include "validate/ignores.h"

static Field mention_new(Validation *validation, ModelFile *file, Reading reading) {
    const Place *place = validation->model->rules->mention_place;
    Entity *entity = arena_alloc(validation->arena, 1, sizeof(Entity) + sizeof(Reading));
    *entity = (Entity){.type = place->type,
                       .place = place,
                       .file = file,
                       .parent = file_entity(file),
                       .node = reading.node,
                       .via = reading.via};
    entity_pair_alone(validation->arena, entity, entity);
    entity->readings[0] = reading;
    return (Field){entity, place->type->attributes.items[0]};
}

Field mention_in_scalar(Validation *validation, ModelFile *file, const Spot *spot, Span part) {
    const Str text = str_slice(node_text(spot->node), part.start, part.end);
    return mention_new(validation, file,
                       (Reading){.data = text.data,
                                 .length = (uint32_t)text.length,
                                 .node = spot->written->index,
                                 .via = spot->via,
                                 .offset = (uint32_t)part.start,
                                 .origin = ORIGIN_WRITTEN,
                                 .site = text.length == spot->node->length ? SITE_VALUE : SITE_PART});
}

/* Where the bytes stand in the scalar's decoded value. */
static bool find_part(const Tree *tree, const Node *scalar, Span span, Span *part) {
    const Str text = str_slice(tree->text, span.start, span.end);
    for (size_t at = 0; (at = str_find(node_text(scalar), text, at)) != STR_NOT_FOUND; at++) {
        Span source;
        *part = (Span){at, at + text.length};
        if (scalar_locate(tree, scalar, *part, &source) && source.start == span.start) {
            return true;
        }
    }
    return false;
}

Field mention_in_text(Validation *validation, ModelFile *file, Span span) {
    const Tree *tree = &model_syntax(validation->model, file)->tree;
    VEC_EACH (document, &tree->documents) {
        const Node *scalar = document->syntax.data ? NULL : scalar_around(document->root, span);
        Span part;
        if (scalar && find_part(tree, scalar, span, &part)) {
            const Spot spot = spot_root(scalar);
            return mention_in_scalar(validation, file, &spot, part);
        }
    }
    return mention_new(validation, file,
                       (Reading){.data = tree->text.data + span.start,
                                 .length = (uint32_t)(span.end - span.start),
                                 .offset = (uint32_t)span.start,
                                 .origin = ORIGIN_WRITTEN,
                                 .site = SITE_BYTES});
}

void mention_mark_changed(Field mention, Field old) {
    entity_set_counterpart(mention.entity, old.entity);
    if (old.entity) {
        entity_set_counterpart(old.entity, mention.entity);
    }
}

static Cell *cell_of(Validation *validation, Field field) {
    const bool is_mention = field.entity->place == validation->model->rules->mention_place;
    return is_mention ? validation_join_cell(validation, field) : validation_cell(validation, field);
}

static void add_footprint(Validation *validation, Instance *instance, const RepeatedText *repeated) {
    Arena *arena = validation->arena;
    const Role leading = repeated->role == ROLE_PEER ? ROLE_PEER : ROLE_LEADER;
    Equations equations = {0};
    VEC_PUSH(arena, &equations,
             (Equation){.follower = repeated->mention, .leader = repeated->leader, .may_edit = true});
    VEC_PUSH(arena, &instance->uses,
             (Use){cell_of(validation, repeated->mention), repeated->mention, repeated->role});
    VEC_PUSH(arena, &instance->uses, (Use){cell_of(validation, repeated->leader), repeated->leader, leading});
    instance->has_footprint = true;
    instance->place = repeated->mention;
    if (instance->remedy == REMEDY_GUESS) {
        instance->guess = equations;
    } else if (instance->remedy == REMEDY_EDIT) {
        VEC_PUSH(arena, &instance->requirement, equations);
        VEC_PUSH(arena, &instance->uses.items[0].cell->readers, instance);
    }
}

/* An inferred link may have seen the same text. */
static bool is_reported(Validation *validation, const RepeatedText *repeated) {
    const Cell *cell = cell_of(validation, repeated->mention);
    VEC_EACH (field, &cell->fields) {
        if (field->entity->type->is_inferred && map_get(&validation->inferred_places, KEY_OF(*field))) {
            return true;
        }
    }
    return false;
}

Instance *repeated_text_add_violation(Validation *validation, const RepeatedText *repeated) {
    // In a document that was left out, a reference to a namesake would pass for an unknown field.
    if (repeated->role == ROLE_FOLLOWER && file_has_unread_part(repeated->mention.entity->file)) {
        return NULL;
    }
    Instance *instance = instance_new(validation, repeated->rule, repeated->mention.entity, NULL);
    instance_rule_on(validation, instance, repeated->breach);
    if (instance->standing != STANDING_VIOLATED ||
        ignores_field(validation, repeated->rule, repeated->mention) || is_reported(validation, repeated)) {
        return NULL;
    }
    // What only knockon's own edits leave behind is no reason to withdraw them.
    const Field old = {entity_counterpart(repeated->leader.entity), repeated->leader.attribute};
    const uint64_t key[] = {repeated->rule->index, old.entity ? str_hash(field_text(old)) : 0};
    map_add(validation->arena, &validation->repeated_places, KEY_OF(key));
    if (validation->earlier && !map_get(&validation->earlier->repeated_places, KEY_OF(key))) {
        instance->is_error = false;
        instance->remedy = REMEDY_NONE;
    }
    add_footprint(validation, instance, repeated);
    instance->infringement = repeated->role == ROLE_PEER ? BY_PEER : BY_LEADER;
    VEC_PUSH(validation->arena, &instance->causes,
             (Cause){old.entity, repeated->leader.entity, repeated->leader.attribute});
    VEC_PUSH(validation->arena, &validation->violations, instance);
    validation->instances_checked++;
    return instance;
}
