#include "model/content.h"

#include "support/names.h"
#include "support/text.h"

typedef struct Collector {
    Arena *arena;
    const Entity *entity;
    BlankedNames names;
    Content content;
} Collector;

static bool is_read_from(const Entity *entity, const Reading *reading, const Node *node) {
    if (!reading->data || !reading->site || reading->site == SITE_INSERTION) {
        return false;
    }
    return entity->inner_node ? node->start <= reading->offset && reading->offset < node->end
                              : reading->node == node->index;
}

/* What identifies the entity or its kind says nothing about which of several it is. */
static bool is_identity(const Collector *collector, const Spot *spot) {
    const Entity *entity = collector->entity;
    VEC_EACH (item, &entity->type->attributes) {
        const Attribute *attribute = *item;
        const Reading *reading = &entity->readings[attribute->index];
        const bool identifies =
            attribute->is_key || (attribute->is_fixed && attribute->member.type.sort == SORT_STRING);
        if (identifies && is_read_from(entity, reading, spot->written)) {
            return true;
        }
    }
    return spot->parent && !spot->parent->parent && entity->place->discriminator.data &&
           str_equal(spot_key_text(spot), entity->place->discriminator);
}

/* A rename often takes along the values that repeat the name. */
static uint64_t hash_without_name(const Collector *collector, Str text) {
    const Str *names = collector->names.of;
    uint64_t hash = 0;
    for (;;) {
        const size_t first = names[0].length ? str_find(text, names[0], 0) : STR_NOT_FOUND;
        const size_t second = names[1].length ? str_find(text, names[1], 0) : STR_NOT_FOUND;
        const size_t at = first <= second ? first : second;
        if (at == STR_NOT_FOUND) {
            return hash_mix(hash, str_hash(text));
        }
        hash = hash_mix(hash, str_hash(str_slice(text, 0, at)));
        text = str_skip(text, at + names[first > second].length);
    }
}

static size_t telling_weight(Str line) {
    enum { LONG_WORD = 12 };
    bool ignored = false;
    if (line.length < 2 || scalar_boolean(line, &ignored)) {
        return 0;
    }
    return name_is_distinctive(line) || line.length >= LONG_WORD ? 2 : 1;
}

static void add_scalar(Collector *collector, Str text, uint64_t path) {
    Content *content = &collector->content;
    VEC_PUSH(collector->arena, &content->all, path);
    do {
        const Str line = text_line_at(text, 0);
        const uint64_t feature = hash_mix(path, hash_without_name(collector, line));
        VEC_PUSH(collector->arena, &content->all, feature);
        const bool is_name =
            str_equal(line, collector->names.of[0]) || str_equal(line, collector->names.of[1]);
        for (size_t weight = is_name ? 0 : telling_weight(line); weight > 0; weight--) {
            VEC_PUSH(collector->arena, &content->telling, feature);
        }
        text = str_skip(text, text_next_line(text, 0));
    } while (text.length);
}

static void collect(Collector *collector, const Spot *spot, uint64_t path) {
    if (spot->node->kind == NODE_SCALAR) {
        if (!node_is_null(spot->node) && !is_identity(collector, spot)) {
            add_scalar(collector, node_text(spot->node), path);
        }
        return;
    }
    const SpotList children = spot_children(collector->arena, spot);
    VEC_EACH (child, &children) {
        collect(collector, child, hash_mix(path, hash_without_name(collector, spot_key_text(child))));
    }
}

Content entity_content(Arena *arena, const Entity *entity, BlankedNames names, LastString *last) {
    Collector collector = {.arena = arena, .entity = entity, .names = names};
    const Spot spot = spot_root(entity_node_after(arena, entity->file->syntax->nodes, entity, last));
    if (!entity->place->pattern) {
        collect(&collector, &spot, 0);
    }
    features_sort(&collector.content.all);
    features_sort(&collector.content.telling);
    return collector.content;
}
