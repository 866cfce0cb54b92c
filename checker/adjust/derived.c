#include "adjust/derived.h"

#include "validate/readers.h"

static const Entity *holder_of(const Entity *entity, const Attribute *attribute) {
    return attribute->owner == entity->type ? entity : entity_enclosing(entity, attribute->owner);
}

Field field_fallback(Field field) {
    const Origin origin = (Origin)field_reading(field)->origin;
    const Attribute *fallback = field.attribute->fallback;
    if (!fallback || origin == ORIGIN_WRITTEN || origin == ORIGIN_GIVEN || origin == ORIGIN_UNKNOWN) {
        return (Field){0};
    }
    return (Field){holder_of(field.entity, fallback), fallback};
}

bool field_is_computed(Field field) {
    if (!field.attribute->compute || field_reading(field)->site != SITE_NONE) {
        return false;
    }
    const AttributeSource *source = &field.entity->place->sources[field.attribute->index];
    return !source->path && !source->constant.data;
}

/* Every step of such a route is enclosing(). NULL when one finds nothing. */
static const Entity *entity_at_end(const Entity *self, const Route *route) {
    const Entity *from = route ? entity_at_end(self, route->before) : self;
    return from && route ? entity_enclosing(from, type_of_class(route->step->type.class)) : from;
}

Fields field_sources(Arena *arena, Field field) {
    Fields sources = {0};
    const Field fallback = field_fallback(field);
    if (fallback.entity) {
        VEC_PUSH(arena, &sources, fallback);
    }
    for (size_t i = 0; field_is_computed(field) && i < field.attribute->compute->reads.count; i++) {
        const Route *route = field.attribute->compute->reads.items[i];
        const Member *step = route->step;
        const Entity *holder =
            step->kind == MEMBER_ATTRIBUTE ? entity_at_end(field.entity, route->before) : NULL;
        if (holder) {
            VEC_PUSH(arena, &sources, (Field){holder, step->definition});
        }
    }
    return sources;
}

bool expr_may_read_cell(const Expr *expr, const Cell *cell) {
    if (expr->op != OP_MEMBER || expr->member->kind != MEMBER_ATTRIBUTE) {
        return false;
    }
    for (const Attribute *attribute = expr->member->definition; attribute; attribute = attribute->fallback) {
        VEC_EACH (field, &cell->fields) {
            if (field->attribute == attribute) {
                return true;
            }
        }
    }
    return false;
}

static bool uses_cell(const Uses *uses, const Cell *cell) {
    VEC_EACH (use, uses) {
        if (use->cell == cell) {
            return true;
        }
    }
    return false;
}

bool instance_looks_through(const Instance *instance, Field heir) {
    return instance->rule->constraint || !field_is_computed(heir);
}

static void add_sources(Validation *validation, const Instance *instance, Field heir, Role role, Uses *uses) {
    if (!instance_looks_through(instance, heir)) {
        return;
    }
    const Fields sources = field_sources(validation->arena, heir);
    VEC_EACH (source, &sources) {
        Cell *cell = source->attribute->is_fixed ? NULL : validation_cell(validation, *source);
        if (cell && cell_is_editable(cell) && !uses_cell(uses, cell)) {
            VEC_PUSH(validation->arena, uses, (Use){cell, field_origin(*source), role});
        }
        add_sources(validation, instance, *source, role, uses);
    }
}

Uses instance_all_uses(Validation *validation, const Instance *instance) {
    // It is full, so the first addition moves it away from the instance's own list.
    Uses uses = {instance->uses.items, instance->uses.count, instance->uses.count};
    VEC_EACH (use, &instance->uses) {
        add_sources(validation, instance, use->field, use->role, &uses);
    }
    return uses;
}

static bool is_made_from(Arena *arena, Field heir, Field field) {
    const Fields sources = field_sources(arena, heir);
    VEC_EACH (source, &sources) {
        if ((source->entity == field.entity && source->attribute == field.attribute) ||
            is_made_from(arena, *source, field)) {
            return true;
        }
    }
    return false;
}

static void add_readers_of_heir(Validation *validation, Field heir, Instances *readers) {
    if (field_reading(heir)->origin == ORIGIN_INHERITED) {
        find_invariant_readers(validation, heir);
        return;
    }
    VEC_EACH (reader, cell_readers(validation, validation_cell(validation, heir))) {
        if (instance_looks_through(*reader, heir)) {
            VEC_PUSH(validation->arena, readers, *reader);
        }
    }
}

static void add_readers_of_heirs(Validation *validation, Field field, Instances *readers) {
    Arena scratch = {0};
    for (uint32_t i = field.entity->index; i < field.entity->end; i++) {
        const Entity *entity = field.entity->file->entities.items[i];
        VEC_EACH (attribute, &entity->type->attributes) {
            if (is_made_from(&scratch, (Field){entity, *attribute}, field)) {
                add_readers_of_heir(validation, (Field){entity, *attribute}, readers);
            }
        }
    }
    arena_free(&scratch);
}

Instances cell_all_readers(Validation *validation, Cell *cell) {
    Instances of_heirs = {0};
    for (size_t i = 0; i < cell->fields.count; i++) {
        add_readers_of_heirs(validation, cell->fields.items[i], &of_heirs);
    }
    Instances readers = *cell_readers(validation, cell);
    readers.capacity = readers.count;
    VEC_EACH (reader, &of_heirs) {
        VEC_PUSH(validation->arena, &readers, *reader);
    }
    return readers;
}
