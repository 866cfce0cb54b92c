#include "model/candidates.h"

static uint64_t hash_reading(Field field) {
    const Value value = field_value(field);
    const Reading *reading = field_reading(field);
    return value.kind == VALUE_NUMBER    ? str_hash(KEY_OF(value.number))
           : value.kind == VALUE_BOOLEAN ? value.boolean
                                         : str_hash((Str){reading->data, reading->length});
}

uint64_t entity_key_hash(const Entity *entity) {
    const bool is_keyed = type_name_attribute(entity->type) != NULL;
    uint64_t hash = entity->type->id;
    VEC_EACH (attribute, &entity->type->attributes) {
        if (!is_keyed || (*attribute)->is_key) {
            hash = hash_mix(hash, hash_reading((Field){entity, *attribute}));
        }
    }
    return hash;
}

uint64_t entity_kind_hash(const Entity *entity) {
    const Attribute *name = type_name_attribute(entity->type);
    uint64_t hash = hash_mix(entity->type->id, name ? 0 : entity->shape);
    VEC_EACH (attribute, &entity->type->attributes) {
        if ((*attribute)->is_key && (*attribute)->is_fixed && *attribute != name) {
            hash = hash_mix(hash, hash_reading((Field){entity, *attribute}));
        }
    }
    return hash;
}

bool entity_keeps_key(const Entity *entity) {
    return entity_counterpart(entity) && entities_share_key(entity, entity_counterpart(entity));
}

static Candidate describe(Arena *arena, const Entity *entity, LastString *last) {
    const Attribute *name = type_name_attribute(entity->type);
    Candidate candidate = {.entity = entity,
                           .content = entity_content(arena, entity, (BlankedNames){{STR_NONE}}, last)};
    candidate.name = name ? field_text((Field){entity, name}) : STR_NONE;
    const bool has_word_for_name = name && name->member.type.sort == SORT_STRING;
    candidate.nameless_content = has_word_for_name
                                     ? entity_content(arena, entity, (BlankedNames){{candidate.name}}, last)
                                     : candidate.content;
    return candidate;
}

/* Finds the neighbours of the candidates that share the first one's parent, and gives their number. */
static size_t find_neighbours(Candidate *candidates, size_t count) {
    const Entity *first = candidates[0].entity;
    const Entity *parent = first->parent;
    const Entity *before = NULL;
    size_t placed = 0;
    size_t closed = 0;
    for (uint32_t i = parent->index + 1; i < parent->end; i = parent->file->entities.items[i]->end) {
        const Entity *sibling = parent->file->entities.items[i];
        if (placed < count && sibling == candidates[placed].entity) {
            candidates[placed].before = before;
            candidates[placed].rank = placed - closed;
            placed++;
        } else if (sibling->type == first->type && entity_keeps_key(sibling) &&
                   entity_counterpart(sibling)->parent == entity_counterpart(parent)) {
            before = entity_is_in(sibling, HEAD) ? sibling : entity_counterpart(sibling);
            while (closed < placed) {
                candidates[closed++].after = before;
            }
        }
    }
    return placed;
}

Candidates candidates_describe(Arena *arena, const Entities *entities) {
    Candidates candidates = {0};
    LastString last = {0};
    VEC_EACH (entity, entities) {
        VEC_PUSH(arena, &candidates, describe(arena, *entity, &last));
    }
    return candidates;
}

void candidates_find_places(Candidates *candidates) {
    for (size_t done = 0; done < candidates->count;) {
        done += find_neighbours(candidates->items + done, candidates->count - done);
    }
    for (size_t i = candidates->count; i-- > 0;) {
        Candidate *own = &candidates->items[i];
        own->gap_size = i + 1 < candidates->count && own[1].rank ? own[1].gap_size : own->rank + 1;
    }
}

double shared_content(const Candidate *old, const Candidate *new) {
    if (!old->content.all.count && !new->content.all.count) {
        return 1;
    }
    // A rename may or may not take along the values that repeat the name.
    const double plain = features_similarity(&old->content.all, &new->content.all);
    const double nameless = features_similarity(&old->nameless_content.all, &new->nameless_content.all);
    return plain > nameless ? plain : nameless;
}

bool have_same_neighbours(const Candidate *old, const Candidate *new) {
    return entity_counterpart(old->entity->parent) == new->entity->parent && old->before == new->before &&
           old->after == new->after;
}
