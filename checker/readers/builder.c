#include "readers/builder.h"

bool builder_start(TreeBuilder *builder, Str bytes) {
    Tree *tree = builder->tree;
    *tree = (Tree){.encoding = encoding_detect(bytes)};
    tree->text = bytes.length ? encoding_decode(builder->arena, bytes, tree->encoding) : STR("");
    if (!tree->text.data || memchr(tree->text.data, '\0', tree->text.length)) {
        tree->text = STR("");
        tree->problem = STR("not a text file");
    }
    return !tree->problem.data;
}

static Node *add_node(TreeBuilder *builder, NodeKind kind, Span span) {
    Node *node = ARENA_NEW(builder->arena, Node);
    *node = (Node){.parent = builder->open,
                   .index = builder->tree->node_count++,
                   .outer = (uint32_t)span.start,
                   .start = (uint32_t)span.start,
                   .end = (uint32_t)span.end,
                   .kind = (uint8_t)kind,
                   .style = kind == NODE_SCALAR ? STYLE_PLAIN : STYLE_BLOCK};
    if (!builder->open) {
        builder->document.root = node;
        return node;
    }
    if (builder->last) {
        builder->last->next = node;
    } else {
        builder->open->first = node;
    }
    builder->open->length++;
    builder->last = node;
    return node;
}

void builder_open(TreeBuilder *builder, NodeKind kind, Span span) {
    builder->open = add_node(builder, kind, span);
    builder->last = NULL;
}

void builder_close(TreeBuilder *builder, Str syntax) {
    builder->last = builder->open;
    builder->open = builder->open->parent;
    if (!builder->open) {
        builder->document.syntax = syntax;
        VEC_PUSH(builder->arena, &builder->tree->documents, builder->document);
        builder->document = (Document){0};
    }
}

static Node *add_scalar(TreeBuilder *builder, Span span, Str text) {
    Node *node = add_node(builder, NODE_SCALAR, span);
    node->data = text.data;
    node->length = (uint32_t)text.length;
    node->is_tagged = true; // so that the word "null" is a word
    if (builder->open->kind == NODE_MAPPING && builder->open->length % 2) {
        key_filter_add(&builder->document.keys, text);
    }
    return node;
}

Node *builder_add_slice(TreeBuilder *builder, Span span) {
    return add_scalar(builder, span, str_slice(builder->tree->text, span.start, span.end));
}

Node *builder_add_fact(TreeBuilder *builder, Span span, Str text) {
    Node *node = add_scalar(builder, span, text);
    node->is_derived = true;
    return node;
}
