#include "links/pointer/steps.h"

#include "links/sources.h"
#include "model/distances.h"
#include "model/losses.h"
#include "support/path.h"

PointerCache *pointer_cache(Linker *linker) {
    if (!linker->pointers) {
        linker->pointers = ARENA_NEW(linker->arena, PointerCache);
        linker->pointers->outline = (Outline){.model = linker->model, .arena = linker->arena};
    }
    return linker->pointers;
}

PointerSteps pointer_steps_of(Arena *arena, const PointerSpec *spec, const Entity *source) {
    const Str text = source ? field_text((Field){source, spec->attribute}) : STR_NONE;
    PointerSteps steps = {0};
    return text.data && pointer_parse(arena, spec->syntax, text, &steps) ? steps : (PointerSteps){0};
}

static Entity *new_step(Arena *arena, const PointerSpec *spec, const Entity *source, Span part) {
    Entity *step = arena_alloc(arena, 1, sizeof(Entity) + sizeof(Reading));
    *step = *source;
    step->type = spec->step_place->type;
    step->place = spec->step_place;
    step->parent = source;
    step->end = source->index + 1;
    entity_pair_alone(arena, step, NULL);
    Reading *reading = &step->readings[0];
    *reading = *field_reading((Field){source, spec->attribute});
    reading->data += part.start;
    reading->offset += (uint32_t)part.start;
    reading->length = (uint32_t)(part.end - part.start);
    const bool is_written = reading->origin == ORIGIN_WRITTEN && reading->site != SITE_NONE;
    reading->site = is_written ? SITE_PART : SITE_NONE;
    reading->origin = is_written ? ORIGIN_WRITTEN : ORIGIN_GIVEN;
    if (reading->inner_quoting == QUOTING_PLAIN) {
        reading->inner_quoting = QUOTING_PLAIN_PART;
    }
    return step;
}

Field pointer_step_field(Linker *linker, const Link *link, const Entity *source, size_t depth) {
    Arena *arena = linker->arena;
    const PointerSpec *spec = link->pointer;
    const void *const key[] = {link, source};
    Entities *entities = MAP_ENSURE(arena, &pointer_cache(linker)->steps, KEY_OF(key), Entities);
    const PointerSteps steps = pointer_steps_of(arena, spec, entities->count ? NULL : source);
    const PointerSteps old =
        pointer_steps_of(arena, spec, entities->count ? NULL : entity_counterpart(source));
    for (size_t i = 0; i < steps.count; i++) {
        Entity *step = new_step(arena, spec, source, steps.items[i].part);
        if (old.count == steps.count) {
            entity_set_counterpart(step,
                                   new_step(arena, spec, entity_counterpart(source), old.items[i].part));
        }
        VEC_PUSH(arena, entities, step);
    }
    return (Field){entities->items[depth], spec->step_place->type->attributes.items[0]};
}

static Entity *new_reference(Arena *arena, const PointerSpec *spec, const Entity *source) {
    const Reading *path = field_reading((Field){source, spec->file->path.attribute});
    const Reading *pointer = field_reading((Field){source, spec->attribute});
    Entity *reference = new_step(arena, spec, source, (Span){0, pointer->length});
    Reading *reading = &reference->readings[0];
    if (path->data) {
        const bool is_adjacent =
            path->node == pointer->node && path->offset + path->length == pointer->offset;
        reading->data =
            str_concat(arena, (Str){path->data, path->length}, (Str){pointer->data, pointer->length}).data;
        reading->offset = path->offset;
        reading->length += path->length;
        reading->site = is_adjacent ? reading->site : SITE_NONE;
    }
    return reference;
}

Field pointer_reference_field(Linker *linker, const Link *link, const Entity *source, const Entity *old) {
    Entity *reference = new_reference(linker->arena, link->pointer, source);
    entity_set_counterpart(reference, new_reference(linker->arena, link->pointer, old));
    return (Field){reference, reference->type->attributes.items[0]};
}

Field pointer_of_step(Field step) {
    const Entity *source = step.entity->parent;
    return (Field){source, class_member(&source->type->class, step.attribute->member.name)->definition};
}

/* The sources that may point into the container, by the name of each of their steps. */
static const Map *sources_by_name(Linker *linker, const Link *link, const Entity *container) {
    const void *const key[] = {link, container};
    Map *index = map_get(&pointer_cache(linker)->by_name, KEY_OF(key));
    if (index) {
        return index;
    }
    index = MAP_ENSURE(linker->arena, &pointer_cache(linker)->by_name, KEY_OF(key), Map);
    const Entities sources = link_possible_sources(linker, link, container, HEAD);
    VEC_EACH (source, &sources) {
        const PointerSteps steps = pointer_steps_of(linker->arena, link->pointer, *source);
        VEC_EACH (step, &steps) {
            Entities *same = MAP_ENSURE(linker->arena, index, step->name, Entities);
            VEC_PUSH(linker->arena, same, *source);
        }
    }
    return index;
}

/* Only a selector names a value; any other step names a key. */
static bool may_be_named(Linker *linker, const Link *link, Field field) {
    const Reading *reading = field_reading(field);
    if (!field_text(field).data || (reading->site != SITE_VALUE && !field.entity->inner_node)) {
        return false;
    }
    if (link->pointer->syntax == POINTER_FIELDS || field.entity->inner_node) {
        return true;
    }
    const Node *node = model_syntax(linker->model, field.entity->file)->nodes[reading->node];
    return node->parent && node->parent->kind == NODE_MAPPING && !node_key(node);
}

Entities pointer_sources_of_field(Linker *linker, const Link *link, Field field) {
    Entities found = {0};
    if (field_is_pointer_step(field)) {
        if (field.entity->parent->type == link->from) {
            VEC_PUSH(linker->arena, &found, field.entity->parent);
        }
        return found;
    }
    const Entity *container =
        field.entity->type == link->to ? field.entity : entity_enclosing(field.entity, link->to);
    const Entities *sources = container && may_be_named(linker, link, field)
                                  ? map_get(sources_by_name(linker, link, container), field_text(field))
                                  : NULL;
    return sources ? *sources : found;
}

static const Losses *losses_of(Linker *linker, const Link *link) {
    Losses *losses = map_get(&pointer_cache(linker)->losses, KEY_OF(link));
    if (!losses) {
        losses = MAP_ENSURE(linker->arena, &pointer_cache(linker)->losses, KEY_OF(link), Losses);
        *losses = losses_find(linker->model, link);
    }
    return losses;
}

static bool follows_links(const Formula *formula) {
    VEC_EACH (route, &formula->reads) {
        if ((*route)->step->kind == MEMBER_LINK || (*route)->step->kind == MEMBER_INVERSE) {
            return true;
        }
    }
    return false;
}

/* A pointer into a file stands in that file, or after its name. */
static void add_sources_naming(Linker *linker, const Link *link, const Entity *file, Entities *found) {
    Model *model = linker->model;
    const ModelFiles files =
        model_files_mentioning(model, &model->files[HEAD], path_name(file->file->source->path));
    entity_add_nested(linker->arena, file, link->from, found);
    VEC_EACH (other, &files) {
        entity_add_nested(linker->arena, file_entity(*other), link->from, found);
    }
}

/* Walking links backwards may read the whole repository, while few of its files have any pointer. */
static Entities sources_near_losses(Linker *linker, const Link *link, const Losses *losses) {
    enum { MOST_SEARCHES = 8 };
    Entities found = {0};
    if (link->pointer->file && losses->containers.count <= MOST_SEARCHES) {
        VEC_EACH (file, &losses->containers) {
            add_sources_naming(linker, link, *file, &found);
        }
        return found;
    }
    if (losses->containers.count && follows_links(link->within)) {
        return *model_entities(linker->model, link->from);
    }
    VEC_EACH (container, &losses->containers) {
        const Entities sources = link_possible_sources(linker, link, *container, HEAD);
        VEC_EACH (source, &sources) {
            VEC_PUSH(linker->arena, &found, *source);
        }
    }
    return found;
}

static void add_beside_changed_pointers(Linker *linker, const Formula *others, Entities *found) {
    Backtrack walk = {.linker = linker, .revision = HEAD};
    VEC_EACH (entity, &linker->model->changed[HEAD]) {
        if (&(*entity)->type->class != others->root->type.class ||
            entity_is_in_renamed_place(linker->model, *entity)) {
            continue;
        }
        VEC_EACH (route, &others->results) {
            backtrack(&walk, *route, *entity);
        }
    }
    VEC_EACH (origin, &walk.origins) {
        VEC_PUSH(linker->arena, found, *origin);
    }
}

void pointer_add_touched_sources(Linker *linker, const Link *link, Entities *found) {
    const Losses *losses = losses_of(linker, link);
    const Entities sources = sources_near_losses(linker, link, losses);
    VEC_EACH (source, &sources) {
        if (!entity_is_in(*source, HEAD)) {
            continue;
        }
        const PointerSteps steps = pointer_steps_of(linker->arena, link->pointer, *source);
        if (losses_concern(losses, &steps)) {
            VEC_PUSH(linker->arena, found, *source);
        }
    }
    if (link->pointer->others) {
        add_beside_changed_pointers(linker, link->pointer->others, found);
    }
}

bool pointers_are_touched(Linker *linker) {
    VEC_EACH (rule, &linker->model->rules->rules) {
        const Link *link = (*rule)->link;
        if (link && link->pointer && rule_is_on(*rule) && losses_of(linker, link)->containers.count) {
            return true;
        }
    }
    return false;
}
