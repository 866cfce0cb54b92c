#include "model/embedded.h"

const Reader *entity_inner_reader(const Entity *entity) {
    while (entity->inner_node && !entity->place->parse) {
        entity = entity->parent;
    }
    return entity->inner_node ? entity->place->parse : NULL;
}

const Node *entity_node_after(Arena *arena, const Node *const *nodes, const Entity *entity,
                              LastString *last) {
    const Node *node = nodes[entity->node];
    const Reader *reader = entity_inner_reader(entity);
    if (!reader) {
        return node;
    }
    assert(node);
    if (last->node != node || last->reader != reader) {
        Tree tree;
        reader->parse(arena, node_text(node_resolve(node)), &tree);
        *last = (LastString){node, reader, tree_nodes(arena, &tree)};
    }
    return last->nodes[entity->inner_node - 1];
}

const Node *entity_node(Arena *arena, const Node *const *nodes, const Entity *entity) {
    return entity_node_after(arena, nodes, entity, &(LastString){0});
}

Quoting quoting_of(const Node *node, bool is_whole) {
    switch (node->style) {
    case STYLE_PLAIN:
        return is_whole ? QUOTING_PLAIN : QUOTING_PLAIN_PART;
    case STYLE_SINGLE:
        return QUOTING_SINGLE;
    case STYLE_DOUBLE:
        return QUOTING_DOUBLE;
    default:
        return QUOTING_NONE;
    }
}

Str reading_spelling(Arena *arena, const Reading *reading, Str text, bool is_string) {
    const Str old = {reading->data, reading->length};
    switch (reading->inner_quoting) {
    case QUOTING_NONE:
        return text;
    case QUOTING_SINGLE:
        return scalar_is_printable(text) ? scalar_escape(arena, text, STYLE_SINGLE) : STR_NONE;
    case QUOTING_DOUBLE:
        return scalar_escape(arena, text, STYLE_DOUBLE);
    case QUOTING_PLAIN_PART:
        return scalar_can_be_plain(text, true) ? text : STR_NONE;
    default: {
        const PlainType type = scalar_plain_type(text);
        const bool keeps_type = !is_string || type == PLAIN_STRING || type == scalar_plain_type(old);
        return keeps_type && scalar_can_be_plain(text, true) ? text : scalar_double_quote(arena, text);
    }
    }
}
