#include "model/usage.h"

#include "support/names.h"

typedef VEC(AttributePair) Ends;

typedef struct UsageKey {
    uint64_t attribute, text;
} UsageKey;

static UsageKey key_of(const Attribute *target, Str text) {
    return (UsageKey){target->id, str_hash(text)};
}

static UsageKey key_of_name(const Entity *entity) {
    const Field name = {entity, type_name_attribute(entity->type)};
    return name.attribute ? key_of(name.attribute, field_text(name)) : (UsageKey){UINT64_MAX, 0};
}

static void add_end(Arena *arena, Ends *by_type, AttributePair pair) {
    Ends *ends = &by_type[pair.from->owner->id];
    VEC_EACH (known, ends) {
        if (known->from == pair.from && known->to == pair.to) {
            return;
        }
    }
    VEC_PUSH(arena, ends, pair);
}

/* For each type, the attributes that name a key of something else. */
static const Ends *ends_by_type(Arena *arena, const RuleSet *rules) {
    Ends *by_type = ARENA_ARRAY(arena, Ends, rules->types.count);
    VEC_EACH (rule, &rules->rules) {
        const Link *link = (*rule)->link;
        if (link && link->match.count && link->match.items[0].from != link->match.items[0].to) {
            add_end(arena, by_type, link->match.items[0]);
        }
        if (link && link->select.term_key) {
            add_end(arena, by_type, (AttributePair){link->select.term_key, link->select.label_key});
        }
    }
    return by_type;
}

static bool is_rewritten(Field field) {
    return field_reading(field)->origin == ORIGIN_WRITTEN && field_is_changed(field);
}

/* Where one script gets several new names, nothing tells which of them took the place of which. */
static bool is_one_of_several_new_names(Field field) {
    enum { NEARBY = 64 };
    const Entity *entity = field.entity;
    const ModelFile *file = entity->file;
    const size_t first = entity->index > NEARBY ? entity->index - NEARBY : 0;
    for (size_t i = first; entity->length && i < file->entities.count && i <= entity->index + NEARBY; i++) {
        const Field other = {file->entities.items[i], field.attribute};
        if (other.entity->type == entity->type && other.entity->node == entity->node && is_rewritten(other) &&
            !fields_agree(other, field)) {
            return true;
        }
    }
    return false;
}

static void note_reference(Arena *arena, Usage *usage, const Entity *entity, const AttributePair *end) {
    const Field field = {entity, end->from};
    if (!is_rewritten(field)) {
        return;
    }
    if (!entity_counterpart(entity)) {
        const UsageKey key = key_of(end->to, field_text(field));
        map_add(arena, &usage->added, KEY_OF(key));
        return;
    }
    const Str old_name = field_text((Field){entity_counterpart(entity), end->from});
    if (is_one_of_several_new_names(field) && !names_are_alike(old_name, field_text(field))) {
        return;
    }
    const UsageKey key = key_of(end->to, old_name);
    Entities *movers = MAP_ENSURE(arena, &usage->movers, KEY_OF(key), Entities);
    VEC_PUSH(arena, movers, entity);
    StrList *names = MAP_ENSURE(arena, &usage->moved_to, KEY_OF(key), StrList);
    if (!str_list_contains(names, field_text(field))) {
        VEC_PUSH(arena, names, field_text(field));
    }
}

Usage usage_gather(Arena *arena, const Model *model) {
    const Ends *by_type = ends_by_type(arena, model->rules);
    Usage usage = {0};
    VEC_EACH (file, &model->changed_files[HEAD]) {
        VEC_EACH (entity, &(*file)->entities) {
            VEC_EACH (end, &by_type[(*entity)->type->id]) {
                note_reference(arena, &usage, *entity, end);
            }
        }
    }
    return usage;
}

StrList usage_destinations(const Usage *usage, const Entity *old) {
    const UsageKey key = key_of_name(old);
    const StrList *names = map_get(&usage->moved_to, KEY_OF(key));
    return names ? *names : (StrList){0};
}

Entities usage_movers(const Usage *usage, const Entity *old) {
    const UsageKey key = key_of_name(old);
    const Entities *movers = map_get(&usage->movers, KEY_OF(key));
    return movers ? *movers : (Entities){0};
}

bool usage_is_newly_named(const Usage *usage, const Entity *new) {
    const UsageKey key = key_of_name(new);
    return map_get(&usage->added, KEY_OF(key)) != NULL;
}
