#include "yaml/list_item.h"

#include "support/text.h"
#include "yaml/spot.h"

static Str line_break_of(Str text) {
    const size_t end = text_line_end(text, 0);
    return end < text.length ? str_slice(text, end, text_next_line(text, end)) : STR("\n");
}

static Str spelled_like(Arena *arena, Str item, const Node *neighbour, bool in_flow) {
    const NodeStyle style = neighbour && neighbour->kind == NODE_SCALAR ? neighbour->style : STYLE_PLAIN;
    if (style == STYLE_SINGLE && scalar_is_printable(item)) {
        return str_format(arena, "'%.*s'", STR_ARG(scalar_escape(arena, item, style)));
    }
    return style != STYLE_DOUBLE && scalar_can_be_plain(item, in_flow) &&
                   scalar_plain_type(item) == PLAIN_STRING
               ? item
               : scalar_double_quote(arena, item);
}

/* The item that the new one goes before. NULL when it goes last. Two items are in order by chance as often as
 * not, and so do not make a sorted list. */
static const Node *successor(const Node *list, Str item) {
    if (!list->first || !list->first->next || !list->first->next->next) {
        return NULL;
    }
    const Node *found = NULL;
    for (const Node *node = list->first; node; node = node->next) {
        if (node->kind != NODE_SCALAR ||
            (node->next && str_compare(node_text(node), node_text(node->next)) > 0)) {
            return NULL;
        }
        found = !found && str_compare(item, node_text(node)) < 0 ? node : found;
    }
    return found;
}

static const Node *last_child(const Node *collection) {
    const Node *node = collection->first;
    while (node && node->next) {
        node = node->next;
    }
    return node;
}

static Insertion insert_at(size_t offset, Str text) {
    return (Insertion){{offset, offset}, text};
}

static Insertion into_flow(Arena *arena, const Node *list, Str item) {
    const Node *next = successor(list, item);
    const Node *last = last_child(list);
    const Str spelled = spelled_like(arena, item, next ? next : last, true);
    return next   ? insert_at(next->outer, str_concat(arena, spelled, STR(", ")))
           : last ? insert_at(last->end, str_concat(arena, STR(", "), spelled))
                  : insert_at(list->start + 1, spelled);
}

/* It goes right after the line before it, so that a comment above the next item stays with that. */
static Insertion into_block(Arena *arena, Str text, const Node *list, Str item) {
    const Node *next = successor(list, item);
    const Node *previous = NULL;
    for (const Node *node = list->first; node != next; node = node->next) {
        previous = node;
    }
    const Node *neighbour = previous ? previous : next;
    const Str opening = str_slice(text, text_line_start(text, neighbour->outer), neighbour->outer);
    if (!str_is(str_trim(opening), "-")) {
        return (Insertion){0};
    }
    return insert_at(text_line_end(text, previous ? previous->end : node_key(list)->end),
                     str_format(arena, "%.*s%.*s%.*s", STR_ARG(line_break_of(text)), STR_ARG(opening),
                                STR_ARG(spelled_like(arena, item, neighbour, false))));
}

static Str indent_of(Arena *arena, Str text, const Node *key) {
    const size_t start = text_line_start(text, key->outer);
    const bool has_mark = !start && str_starts(text, STR("\xEF\xBB\xBF"));
    return str_format(arena, "%*s", (int)(utf8_length(str_slice(text, start, key->outer)) - has_mark), "");
}

static Str first_item_line(Arena *arena, Str text, const Node *mapping, Str item) {
    return str_format(arena, "%.*s%s  - %.*s", STR_ARG(line_break_of(text)),
                      indent_of(arena, text, mapping->first).data,
                      STR_ARG(spelled_like(arena, item, NULL, false)));
}

/* `resources: []` becomes a block, as it was before its last item was removed. */
static Insertion into_empty(Arena *arena, Str text, const Node *value, Str item) {
    const size_t colon = str_find(text, STR(":"), node_key(value)->end);
    const size_t value_end = value->start < value->end ? value->end : colon + 1;
    const size_t end = text_line_end(text, colon);
    if (value_end > end) {
        return value->kind == NODE_SEQUENCE ? into_flow(arena, value, item) : (Insertion){0};
    }
    return (Insertion){{colon + 1, end},
                       str_concat(arena, str_slice(text, value_end, end),
                                  first_item_line(arena, text, value->parent, item))};
}

static Insertion with_new_key(Arena *arena, Str text, const Node *mapping, Str key, Str item) {
    return insert_at(text_line_end(text, mapping->end),
                     str_format(arena, "%.*s%s%.*s:%s", STR_ARG(line_break_of(text)),
                                indent_of(arena, text, mapping->first).data, STR_ARG(key),
                                first_item_line(arena, text, mapping, item).data));
}

Insertion list_item_insertion(Arena *arena, const Tree *tree, const Node *mapping, Str key, Str item) {
    const Spot root = spot_root(mapping);
    const bool is_block = mapping->kind == NODE_MAPPING && mapping->style == STYLE_BLOCK;
    Spot value;
    if (!spot_find(&root, key, &value, NULL)) {
        return is_block ? with_new_key(arena, tree->text, mapping, key, item) : (Insertion){0};
    }
    const Node *list = value.written;
    // An anchored, aliased or merged list has other users.
    if (list->parent != mapping || list->kind == NODE_ALIAS || list->outer < list->start) {
        return (Insertion){0};
    }
    if (is_block && (node_is_null(list) || (list->kind == NODE_SEQUENCE && !list->first))) {
        return into_empty(arena, tree->text, list, item);
    }
    return list->kind != NODE_SEQUENCE ? (Insertion){0}
           : list->style == STYLE_FLOW ? into_flow(arena, list, item)
                                       : into_block(arena, tree->text, list, item);
}
