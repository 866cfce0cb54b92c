#include "links/copies.h"

#include "model/spelling.h"

typedef struct Alias {
    Field field;
    Str text;
} Alias;

typedef struct Copies {
    ModelFiles files;
    VEC(Alias) aliases;
    Entities *by_type;
    Map **by_value;           /* by attribute */
    Map superseded, obscured; /* sets of MarkKeys */
    Map by_origin, stand_ins; /* Fields, by field and by file */
    Map patches;              /* the likeliest, by copy */
    Map literals;             /* Literals, by field of a copy */
    bool has_origins;
} Copies;

typedef struct MarkKey {
    const Entity *entity;
    const Unit *unit;
    uintptr_t revision;
} MarkKey;

static Copies *copies_of(Linker *linker) {
    if (!linker->copies) {
        const RuleSet *rules = linker->model->rules;
        linker->copies = ARENA_NEW(linker->model->arena, Copies);
        linker->copies->by_type = ARENA_ARRAY(linker->model->arena, Entities, rules->types.count);
        linker->copies->by_value = ARENA_ARRAY(linker->model->arena, Map *, rules->attribute_count);
    }
    return linker->copies;
}

static bool is_layer(const RuleSet *rules, const Entity *entity) {
    VEC_EACH (spec, &rules->units) {
        if (entity->type == spec->root) {
            return true;
        }
    }
    return false;
}

bool copy_deploys(const Linker *linker, const Entity *entity) {
    while (entity && !is_layer(linker->model->rules, entity)) {
        entity = entity->parent;
    }
    return !entity;
}

void copies_add_file(Linker *linker, ModelFile *copy) {
    Copies *copies = copies_of(linker);
    VEC_PUSH(linker->model->arena, &copies->files, copy);
    for (size_t i = 1; i < copy->entities.count; i++) {
        const Entity *entity = copy->entities.items[i];
        if (copy_deploys(linker, entity)) {
            VEC_PUSH(linker->model->arena, &copies->by_type[entity->type->id], entity);
        }
    }
}

void copies_add_alias(Linker *linker, Field field, Str text) {
    Copies *copies = copies_of(linker);
    VEC_PUSH(linker->model->arena, &copies->aliases, (Alias){field, text});
}

void copies_add_literal(Linker *linker, Literal literal) {
    Literals *own =
        MAP_ENSURE(linker->model->arena, &copies_of(linker)->literals, KEY_OF(literal.whole), Literals);
    VEC_PUSH(linker->model->arena, own, literal);
}

Literals field_literals(const Linker *linker, Field whole) {
    const Literals *own = linker->copies ? map_get(&linker->copies->literals, KEY_OF(whole)) : NULL;
    return own ? *own : (Literals){0};
}

void copies_supersede(const View *view, const Entity *entity) {
    const MarkKey key = {entity, view->unit, view->revision};
    map_add(view->linker->model->arena, &copies_of(view->linker)->superseded, KEY_OF(key));
}

void copies_obscure(const View *view, const Entity *entity) {
    const MarkKey key = {entity, view->unit, view->revision};
    map_add(view->linker->model->arena, &copies_of(view->linker)->obscured, KEY_OF(key));
}

static bool is_new(const Entity *patch) {
    return !entity_counterpart(patch);
}

/* The last one wins, but a new one beats the rest, and one in a changed file those in others. */
void copies_note_patch(Linker *linker, const ModelFile *old, const Entity *patch) {
    void **slot = map_slot(linker->model->arena, &copies_of(linker)->patches, KEY_OF(old));
    const Entity *rival = *slot;
    if (!rival || is_new(patch) ||
        (!is_new(rival) && (entity_counterpart(rival) == rival || entity_counterpart(patch) != patch))) {
        *slot = (void *)patch;
    }
}

const Entity *copy_removing_patch(const Linker *linker, const Entity *old) {
    const Entity *written = entity_written(old);
    const bool is_still_written = old->file->copy_number && entity_counterpart(written);
    return is_still_written ? map_get(&linker->copies->patches, KEY_OF(old->file)) : NULL;
}

ModelFiles copies_files(const Linker *linker) {
    return linker->copies ? linker->copies->files : (ModelFiles){0};
}

bool linker_lacks_type(Linker *linker, const EntityType *type) {
    return !(linker->copies && linker->copies->by_type[type->id].count) &&
           model_lacks_type(linker->model, type);
}

static EntityLists with_copies(Linker *linker, const Entities *written, const EntityType *type) {
    EntityLists lists = {0};
    VEC_PUSH(linker->arena, &lists, written);
    if (linker->copies && linker->copies->by_type[type->id].count) {
        VEC_PUSH(linker->arena, &lists, &linker->copies->by_type[type->id]);
    }
    return lists;
}

EntityLists lists_of_type(Linker *linker, const EntityType *type) {
    return with_copies(linker, model_entities(linker->model, type), type);
}

Entities entities_with_copies(Linker *linker, Arena *arena, const EntityType *type) {
    const EntityLists lists = lists_of_type(linker, type);
    Entities all = lists_join(arena, lists);
    if (lists.count > 1) {
        entities_normalize(&all);
    }
    return all;
}

EntityLists lists_without(Linker *linker, const Attribute *attribute) {
    const Entities written = model_entities_without(linker->model, attribute);
    return with_copies(linker, arena_copy(linker->arena, &written, sizeof written), attribute->owner);
}

static void index_value(Arena *arena, Map *index, Field field, Value value) {
    if (value.kind != VALUE_UNDEFINED) {
        Entities *same = MAP_ENSURE(arena, index, spelling_key(arena, field.attribute, &value), Entities);
        VEC_PUSH(arena, same, field.entity);
    }
}

static const Map *index_of(Linker *linker, const Attribute *attribute) {
    Copies *copies = linker->copies;
    Map **index = &copies->by_value[attribute->id];
    if (*index) {
        return *index;
    }
    *index = ARENA_NEW(linker->model->arena, Map);
    VEC_EACH (entity, &copies->by_type[attribute->owner->id]) {
        const Field field = {*entity, attribute};
        index_value(linker->model->arena, *index, field, field_value(field));
    }
    VEC_EACH (alias, &copies->aliases) {
        if (alias->field.attribute == attribute) {
            index_value(linker->model->arena, *index, alias->field, value_parse(alias->text, SORT_STRING));
        }
    }
    return *index;
}

EntityLists lists_with_value(Linker *linker, const Attribute *attribute, Value value) {
    EntityLists lists = {0};
    VEC_PUSH(linker->arena, &lists, model_lookup(linker->model, attribute, value));
    if (linker->copies && value.kind != VALUE_UNDEFINED) {
        const Entities *copied =
            map_get(index_of(linker, attribute), spelling_key(linker->arena, attribute, &value));
        if (copied) {
            VEC_PUSH(linker->arena, &lists, copied);
        }
    }
    return lists;
}

static bool is_marked(const Map *marks, const Entity *entity, const Unit *unit, Revision revision) {
    for (; entity; entity = entity->parent) {
        const MarkKey key = {entity, unit, revision};
        if (map_get(marks, KEY_OF(key))) {
            return true;
        }
    }
    return false;
}

bool view_supersedes(const View *view, const Entity *entity) {
    if (!view->linker->copies || entity->file->copy_number) {
        return false;
    }
    const Inclusions inclusions = view_inclusions(view, entity);
    VEC_EACH (inclusion, &inclusions) {
        if (!is_marked(&view->linker->copies->superseded, entity, (*inclusion)->unit, view->revision)) {
            return false;
        }
    }
    return inclusions.count > 0;
}

bool view_obscures(const View *view, const Entity *entity) {
    const Inclusions inclusions = view->linker->copies ? view_inclusions(view, entity) : (Inclusions){0};
    VEC_EACH (inclusion, &inclusions) {
        if (is_marked(&view->linker->copies->obscured, entity, (*inclusion)->unit, view->revision)) {
            return true;
        }
    }
    return false;
}

bool link_is_about_files(const Link *link) {
    return link->is_written || link->is_beneath || link->merges || link->pointer || link->path.attribute ||
           link->is_inferred || (link->chart && link->chart->role != CHART_OUTPUT);
}

bool link_reads_written(const View *view, const Link *link, const Entity *end) {
    return link_is_about_files(link) || view_supersedes(view, end);
}

static void note_origin(Linker *linker, Field field, Field origin) {
    Copies *copies = linker->copies;
    Fields *readers = MAP_ENSURE(linker->model->arena, &copies->by_origin, KEY_OF(origin), Fields);
    if (!readers->count && entity_is_stand_in(origin.entity)) {
        Fields *own =
            MAP_ENSURE(linker->model->arena, &copies->stand_ins, KEY_OF(origin.entity->file), Fields);
        VEC_PUSH(linker->model->arena, own, origin);
    }
    VEC_PUSH(linker->model->arena, readers, field);
}

static void note_origins(Linker *linker, const Entity *entity) {
    VEC_EACH (attribute, &entity->type->attributes) {
        const Field field = {entity, *attribute};
        if (field_reading(field)->origin == ORIGIN_INHERITED) {
            continue;
        }
        note_origin(linker, field, field_origin(field));
        const Literals literals = field_literals(linker, field);
        VEC_EACH (literal, &literals) {
            note_origin(linker, field, literal->part);
        }
    }
}

static Fields fields_at(Linker *linker, const Map *map, Str key) {
    Copies *copies = linker->copies;
    for (size_t type = 0; !copies->has_origins && type < linker->model->rules->types.count; type++) {
        VEC_EACH (entity, &copies->by_type[type]) {
            if (entity_is_in(*entity, HEAD)) {
                note_origins(linker, *entity);
            }
        }
    }
    copies->has_origins = true;
    const Fields *fields = map_get(map, key);
    return fields ? *fields : (Fields){0};
}

Fields field_copies(Linker *linker, Field origin) {
    return linker->copies ? fields_at(linker, &linker->copies->by_origin, KEY_OF(origin)) : (Fields){0};
}

Fields file_stand_ins(Linker *linker, const ModelFile *file) {
    return linker->copies ? fields_at(linker, &linker->copies->stand_ins, KEY_OF(file)) : (Fields){0};
}
