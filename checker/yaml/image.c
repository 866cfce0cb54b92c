#include "yaml/image.h"

/* image = Header, then a Record for each node, then the scalars that the text does not spell as they are */
typedef struct Header {
    uint32_t node_count;
    bool has_alias, has_mapping_as_key;
    KeyFilter keys;
} Header;

/* A node whose pointers are numbers. Those of nodes count from 1. */
typedef struct Record {
    uint32_t parent, next;
    uint32_t
        content; /* the first child, the target, or an offset into the text followed by the extra scalars */
    char rest[sizeof(Node) - offsetof(Node, length)];
} Record;

static uint32_t number_of(const Node *node) {
    return node ? node->index + 1 : 0;
}

static uint32_t offset_of_scalar(Str text, Buf *extra, const Node *scalar) {
    const uintptr_t offset = (uintptr_t)scalar->data - (uintptr_t)text.data;
    if (offset < text.length) {
        return (uint32_t)offset;
    }
    const size_t start = text.length + extra->length;
    buf_add(extra, node_text(scalar));
    buf_char(extra, '\0');
    return (uint32_t)start;
}

Str image_of_text(Arena *arena, Str text) {
    Tree tree;
    if (!tree_parse(arena, text, &tree) || tree.documents.count != 1 || tree.encoding != ENCODING_UTF8) {
        return STR("");
    }
    Buf image = {.arena = arena};
    Buf extra = {.arena = arena};
    Header *header = ARENA_NEW(arena, Header);
    header->node_count = tree.node_count;
    header->has_alias = tree.has_alias;
    header->has_mapping_as_key = tree.has_mapping_as_key;
    header->keys = tree.documents.items[0].keys;
    buf_add(&image, (Str){(const char *)header, sizeof *header});
    const Node **nodes = tree_nodes(arena, &tree);
    for (uint32_t i = 0; i < tree.node_count; i++) {
        const Node *node = nodes[i];
        Record record = {number_of(node->parent),
                         number_of(node->next),
                         node->kind == NODE_SCALAR ? offset_of_scalar(text, &extra, node)
                                                   : number_of(node->first),
                         {0}};
        memcpy(record.rest, (const char *)node + offsetof(Node, length), sizeof record.rest);
        buf_add(&image, (Str){(const char *)&record, sizeof record});
    }
    buf_add(&image, buf_str(&extra));
    return buf_str(&image);
}

static Node *node_numbered(Node *nodes, uint32_t number) {
    return number ? &nodes[number - 1] : NULL;
}

bool image_to_tree(Arena *arena, Str image, Str text, Tree *tree) {
    if (!image.length) {
        return tree_parse(arena, text, tree);
    }
    Header header;
    memcpy(&header, image.data, sizeof header);
    const char *records = image.data + sizeof header;
    const char *extra = records + header.node_count * sizeof(Record);
    Node *nodes = ARENA_ARRAY(arena, Node, header.node_count);
    for (uint32_t i = 0; i < header.node_count; i++) {
        Record record;
        memcpy(&record, records + i * sizeof record, sizeof record);
        Node *node = &nodes[i];
        memcpy((char *)node + offsetof(Node, length), record.rest, sizeof record.rest);
        node->parent = node_numbered(nodes, record.parent);
        node->next = node_numbered(nodes, record.next);
        if (node->kind != NODE_SCALAR) {
            node->first = node_numbered(nodes, record.content);
        } else {
            node->data = record.content < text.length ? text.data + record.content
                                                      : extra + (record.content - text.length);
        }
    }
    *tree = (Tree){.text = text,
                   .node_count = header.node_count,
                   .has_alias = header.has_alias,
                   .has_mapping_as_key = header.has_mapping_as_key};
    VEC_PUSH(arena, &tree->documents, (Document){.root = nodes, .keys = header.keys});
    return true;
}
