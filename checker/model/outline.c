#include "model/outline.h"

#include "model/embedded.h"
#include "model/extract.h"
#include "model/match.h"
#include "model/span.h"

NodeList outline_nodes(Model *model, const Entity *entity) {
    ModelFile *file = entity->file;
    file_ensure_read(file);
    NodeList nodes = {0};
    if (file->skip || file->reader != YAML_READER || file->is_folder || !file->source->bytes.data) {
        return nodes;
    }
    const FileSyntax *syntax = model_syntax(model, file);
    if (entity->parent) {
        VEC_PUSH(model->arena, &nodes, entity_node(model->arena, syntax->nodes, entity));
        return nodes;
    }
    VEC_EACH (document, &syntax->tree.documents) {
        VEC_PUSH(model->arena, &nodes, document->root);
    }
    return nodes;
}

Branches outline_roots(Outline *outline, const Entity *entity) {
    Arena *arena = outline->arena;
    Branches *roots = MAP_ENSURE(arena, &outline->roots, KEY_OF(entity), Branches);
    const NodeList nodes = roots->count ? (NodeList){0} : outline_nodes(outline->model, entity);
    VEC_EACH (node, &nodes) {
        Branch *root = ARENA_NEW(arena, Branch);
        *root = (Branch){.root = entity, .spot = spot_root(*node)};
        root->spot.via = entity->inner_node ? 0 : entity->via;
        VEC_PUSH(arena, roots, root);
    }
    return *roots;
}

const Branches *branch_children(Outline *outline, Branch *branch) {
    Arena *arena = outline->arena;
    const SpotList spots = branch->is_open ? (SpotList){0} : spot_children(arena, &branch->spot);
    branch->is_open = true;
    VEC_EACH (spot, &spots) {
        Branch *child = ARENA_NEW(arena, Branch);
        *child = (Branch){branch->root, branch, *spot, .position = branch->children.count};
        VEC_PUSH(arena, &branch->children, child);
        if (spot_key_text(spot).data) {
            map_put(arena, &branch->by_key, spot_key_text(spot), child);
        }
    }
    return &branch->children;
}

Branch *branch_find(Outline *outline, Branch *branch, Str key) {
    return branch_is(branch, NODE_MAPPING) && branch_children(outline, branch)->count
               ? map_get(&branch->by_key, key)
               : NULL;
}

Branches branch_way(Arena *arena, Branch *end) {
    Branches way = {0};
    if (end->parent) {
        way = branch_way(arena, end->parent);
        VEC_PUSH(arena, &way, end);
    }
    return way;
}

Spot branch_name(Outline *outline, Branch *branch, const StrList *names) {
    if (branch->spot.key) {
        return spot_key_text(&branch->spot).data ? spot_of_key(&branch->spot) : (Spot){0};
    }
    if (branch_is(branch, NODE_SCALAR)) {
        return branch->spot;
    }
    VEC_EACH (name, names) {
        const Branch *value = branch_find(outline, branch, *name);
        if (value && branch_is(value, NODE_SCALAR)) {
            return value->spot;
        }
    }
    return (Spot){0};
}

/* What an attribute would read at a scalar below `root`. */
static Reading reading_at(const Entity *root, const Spot *scalar) {
    const Node *node = scalar->node;
    Reading reading = {.data = node->data, .length = node->length, .origin = ORIGIN_WRITTEN};
    if (root->inner_node) {
        reading.node = root->node;
        reading.via = root->via;
        reading.offset = node->start + (node->style == STYLE_SINGLE || node->style == STYLE_DOUBLE);
        reading.site = SITE_PART;
    } else {
        reading.node = scalar->written->index;
        reading.via = scalar->via;
        reading.site = SITE_VALUE;
    }
    return reading;
}

static const Map *fields_by_site(Outline *outline, const ModelFile *file) {
    Arena *arena = outline->arena;
    Map *by_site = map_get(&outline->fields, KEY_OF(file));
    if (by_site) {
        return by_site;
    }
    by_site = MAP_ENSURE(arena, &outline->fields, KEY_OF(file), Map);
    VEC_EACH (entity, &file->entities) {
        VEC_EACH (attribute, &(*entity)->type->attributes) {
            const Field field = {*entity, *attribute};
            const Reading *reading = field_reading(field);
            if (!field_is_written(field) || reading->origin != ORIGIN_WRITTEN) {
                continue;
            }
            const uint32_t site[] = {reading->node, reading->via, reading->offset, reading->length};
            Field *known = MAP_ENSURE(arena, by_site, KEY_OF(site), Field);
            if (!known->entity || (!known->attribute->is_key && (*attribute)->is_key)) {
                *known = field;
            }
        }
    }
    return by_site;
}

Field branch_field(Outline *outline, const Branch *branch, const Spot *scalar) {
    const Reading reading = reading_at(branch->root, scalar);
    const uint32_t site[] = {reading.node, reading.via, reading.offset, reading.length};
    const Field *field = map_get(fields_by_site(outline, branch->root->file), KEY_OF(site));
    return field ? *field : (Field){0};
}

uint64_t spot_hash(Arena *scratch, const Spot *spot) {
    uint64_t hash = hash_mix(spot->node->kind, str_hash(node_text(spot->node)));
    const SpotList children = spot_children(scratch, spot);
    VEC_EACH (child, &children) {
        const uint64_t own = spot_hash(scratch, child);
        hash = child->key ? hash + hash_mix(str_hash(spot_key_text(child)), own) : hash_mix(hash, own);
    }
    return hash;
}

static Reading given(Str text) {
    return (Reading){.data = text.data, .length = (uint32_t)text.length, .origin = ORIGIN_GIVEN};
}

/* An item without a name is known by its content. */
static Reading name_reading(Outline *outline, Branch *branch, const StrList *names) {
    const Spot name = branch_name(outline, branch, names);
    if (name.node) {
        return reading_at(branch->root, &name);
    }
    Arena scratch = {0};
    const uint64_t hash = spot_hash(&scratch, &branch->spot);
    arena_free(&scratch);
    return given(str_format(outline->arena, "%016llx", (unsigned long long)hash));
}

static Entity *add_stand_in(Arena *arena, const Place *place, const Entity *parent, const Branch *branch) {
    ModelFile *file = parent->file;
    const Entity *root = branch->root;
    const Node *node = branch->spot.written;
    Entity *entity = arena_alloc(arena, 1, sizeof(Entity) + place->type->attributes.count * sizeof(Reading));
    *entity = (Entity){.type = place->type,
                       .place = place,
                       .file = file,
                       .parent = parent,
                       .index = (uint32_t)file->entities.count,
                       .end = (uint32_t)file->entities.count + 1,
                       .node = root->inner_node ? root->node : node->index};
    if (root->inner_node) {
        entity->inner_node = node->index + 1;
        entity->offset = node->start;
        entity->length = node->end - node->start;
    }
    entity_pair_alone(arena, entity, NULL);
    VEC_PUSH(arena, &file->entities, entity);
    return entity;
}

/* An entity for the branch with one inside it for each of these children, in a copy of its file that has no
 * others. */
static Entity *stand_ins(Outline *outline, const PointerSpec *spec, const Branch *branch,
                         const Branches *children, const StrList *names) {
    Arena *arena = outline->arena;
    const ModelFile *real = branch->root->file;
    ModelFile *file = file_new(arena, outline->model->rules, real->source, real->id);
    Place *place = arena_copy(arena, spec->key_place, sizeof *place);
    place->parse = entity_inner_reader(branch->root);
    file->reader = real->reader;
    file->syntax = real->syntax;
    file->entities.capacity = 1;
    Entity *holder = add_stand_in(arena, place, file_entity(file), branch);
    VEC_EACH (child, children) {
        Entity *entity = add_stand_in(arena, place, holder, *child);
        entity->readings[KEY_NAME] = name_reading(outline, *child, names);
        if (!(*child)->spot.key) {
            entity->readings[KEY_POSITION] = given(str_format(arena, "%zu", (*child)->position));
        }
    }
    file->entities.items[0]->end = holder->end = (uint32_t)file->entities.count;
    return holder;
}

static const Entity *stand_in_at(const Entity *holder, size_t position) {
    return holder->file->entities.items[holder->index + 1 + position];
}

const Entity *branch_stand_in(Outline *outline, const PointerSpec *spec, Branch *branch) {
    Entity *holder = stand_ins(outline, spec, branch->parent, &(Branches){&branch, 1, 1}, &spec->names);
    entity_set_counterpart(holder, holder);
    return stand_in_at(holder, 0);
}

typedef struct Level {
    Entity *of[REVISIONS];
} Level;

static const Level *matched_level(Outline *outline, const PointerSpec *spec, Branch *old, Branch *new,
                                  const StrList *names) {
    const uint64_t key[] = {(uintptr_t)spec, (uintptr_t)old, (uintptr_t) new, names->count,
                            str_hash(names->items[0])};
    Level *level = MAP_ENSURE(outline->arena, &outline->levels, KEY_OF(key), Level);
    if (!level->of[BASE]) {
        level->of[BASE] = stand_ins(outline, spec, old, branch_children(outline, old), names);
        level->of[HEAD] = stand_ins(outline, spec, new, branch_children(outline, new), names);
        entities_pair(level->of[BASE], level->of[HEAD]);
        match_children(level->of[HEAD]);
    }
    return level;
}

/* The entity that has the branch's name as its own, as a ConfigMap's key or a container has. */
static const Entity *entity_named_by(Outline *outline, Branch *branch, const StrList *names) {
    const Spot name = branch_name(outline, branch, names);
    const Field field = name.node ? branch_field(outline, branch, &name) : (Field){0};
    const bool is_branch = field.entity && (field.entity->inner_node
                                                ? field.entity->inner_node == branch->spot.written->index + 1
                                                : field.entity->node == branch->spot.written->index);
    return is_branch && field.attribute == type_name_attribute(field.entity->type) ? field.entity : NULL;
}

/* Where a rule already has an entity for the key, a pointer must not tell another story about it. */
static Succession succession_of_entity(Outline *outline, const Entity *old, Branch *parent,
                                       const StrList *names) {
    VEC_EACH (child, branch_children(outline, parent)) {
        if (entity_counterpart(old) && entity_named_by(outline, *child, names) == entity_counterpart(old)) {
            return (Succession){.next = *child, .old = old};
        }
    }
    return (Succession){.old = old};
}

Succession branch_succession(Outline *outline, const PointerSpec *spec, Branch *old, Branch *parent,
                             const StrList *names) {
    if (old->parent == parent) {
        return (Succession){.next = old};
    }
    const Level *level = matched_level(outline, spec, old->parent, parent, names);
    const Entity *stand_in = stand_in_at(level->of[BASE], old->position);
    const Entity *next = entity_counterpart(stand_in);
    Succession succession = {
        .next = next ? parent->children.items[next->index - next->parent->index - 1] : NULL, .old = stand_in};
    const bool keeps_name = next && entities_share_key(stand_in, next);
    const Entity *known = keeps_name ? NULL : entity_named_by(outline, old, names);
    if (known) {
        succession = succession_of_entity(outline, known, parent, names);
    }
    const bool has_slot = branch_is(parent, NODE_SEQUENCE) && old->position < parent->children.count;
    succession.is_slot_reused =
        !succession.next && has_slot && entity_counterpart(stand_in_at(level->of[HEAD], old->position));
    return succession;
}
