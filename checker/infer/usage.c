#include "infer/usage.h"

#include "links/pointer/steps.h"
#include "model/candidates.h"
#include "model/renames.h"
#include "support/names.h"
#include "support/path.h"

typedef VEC(AttributePair) Ends;

typedef struct UsageKey {
    uint64_t attribute, text;
} UsageKey;

/* A pointer's step may name anything, and has no `target`. */
static UsageKey key_of(const Attribute *target, Str text) {
    return (UsageKey){target ? target->id : UINT64_MAX, str_hash(text)};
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

static void note_writing(Usage *usage, const Attribute *target, Str old_name, Writing writing) {
    Arena *arena = usage->model->arena;
    const UsageKey key = key_of(target, old_name.data ? old_name : writing.name);
    Writings *writings =
        MAP_ENSURE(arena, old_name.data ? &usage->rewritten : &usage->added, KEY_OF(key), Writings);
    VEC_PUSH(arena, writings, writing);
}

static void note_name(Usage *usage, const Entity *entity, const AttributePair *end) {
    const Field field = {entity, end->from};
    if (!is_rewritten(field)) {
        return;
    }
    const Entity *old = entity_counterpart(entity);
    const Str old_name = old ? field_text((Field){old, end->from}) : STR_NONE;
    if (!old || (old_name.data &&
                 (!is_one_of_several_new_names(field) || names_are_alike(old_name, field_text(field))))) {
        note_writing(usage, end->to, old_name, (Writing){entity, field_text(field)});
    }
}

static void note_steps(Usage *usage, const Entity *entity, const PointerSpec *pointer) {
    if (!is_rewritten((Field){entity, pointer->attribute})) {
        return;
    }
    const PointerSteps new = pointer_steps_of(usage->model->arena, pointer, entity);
    const PointerSteps old = pointer_steps_of(usage->model->arena, pointer, entity_counterpart(entity));
    for (size_t i = 0; i < new.count && (!old.count || old.count == new.count); i++) {
        const Str old_name = old.count ? old.items[i].name : STR_NONE;
        if (!str_equal(old_name, new.items[i].name)) {
            note_writing(usage, NULL, old_name, (Writing){entity, new.items[i].name});
        }
    }
}

Usage usage_gather(Model *model) {
    const Ends *by_type = ends_by_type(model->arena, model->rules);
    const PointerSpec **pointers = ARENA_ARRAY(model->arena, const PointerSpec *, model->rules->types.count);
    VEC_EACH (rule, &model->rules->rules) {
        if ((*rule)->link && (*rule)->link->pointer) {
            pointers[(*rule)->link->from->id] = (*rule)->link->pointer;
        }
    }
    Usage usage = {.model = model};
    VEC_EACH (file, &model->changed_files[HEAD]) {
        VEC_EACH (entity, &(*file)->entities) {
            VEC_EACH (end, &by_type[(*entity)->type->id]) {
                note_name(&usage, *entity, end);
            }
            if (pointers[(*entity)->type->id]) {
                note_steps(&usage, *entity, pointers[(*entity)->type->id]);
            }
        }
    }
    return usage;
}

/* The whole path counts, so its own file is nearest. */
static size_t nearness(const Entity *reference, const Entity *definition) {
    return path_shared_depth(reference->file->source->path, definition->file->source->path);
}

/* Another application's reference means that application's namesake. */
static bool may_mean(Model *model, const Entity *reference, const Entity *definition) {
    const Field name = {definition, type_name_attribute(definition->type)};
    if (str_equal(reference->file->source->path, definition->file->source->path)) {
        return true;
    }
    VEC_EACH (other, model_lookup(model, name.attribute, field_value(name))) {
        if (entity_kind_hash(*other) == entity_kind_hash(definition) &&
            nearness(reference, *other) > nearness(reference, definition)) {
            return false;
        }
    }
    return true;
}

static Writings writings_for(const Usage *usage, const Map *writings, const Entity *definition) {
    const Attribute *targets[] = {type_name_attribute(definition->type), NULL};
    Writings found = {0};
    for (size_t i = 0; targets[0] && i < COUNT_OF(targets); i++) {
        const UsageKey key = key_of(targets[i], entity_name(definition));
        const Writings *named = map_get(writings, KEY_OF(key));
        for (size_t j = 0; named && j < named->count; j++) {
            if (may_mean(usage->model, named->items[j].reference, definition)) {
                VEC_PUSH(usage->model->arena, &found, named->items[j]);
            }
        }
    }
    return found;
}

Writings usage_rewritten(const Usage *usage, const Entity *old) {
    return writings_for(usage, &usage->rewritten, old);
}

bool usage_is_newly_named(const Usage *usage, const Entity *entity) {
    return writings_for(usage, &usage->added, entity).count > 0;
}
