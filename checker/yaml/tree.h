/* A YAML file as a tree whose nodes know their bytes. Aliases stay unexpanded; spot.h reads through them. */
#ifndef KNOCKON_YAML_TREE_H
#define KNOCKON_YAML_TREE_H

#include "yaml/encoding.h"

typedef enum NodeKind { NODE_SCALAR, NODE_SEQUENCE, NODE_MAPPING, NODE_ALIAS } NodeKind;

/* A block scalar is literal or folded. Only collections are of flow style. */
typedef enum NodeStyle { STYLE_PLAIN, STYLE_SINGLE, STYLE_DOUBLE, STYLE_BLOCK, STYLE_FLOW } NodeStyle;

typedef struct Node Node;
struct Node {
    Node *parent, *next;
    union {
        Node *first;        /* of a collection; a mapping's keys and values alternate */
        const Node *target; /* of an alias */
        const char *data;   /* of a scalar, decoded */
    };
    uint32_t length; /* a scalar's bytes or a collection's children */
    uint32_t index;  /* in the file's order, so the same in every parse of the same bytes */
    uint32_t outer;  /* where its anchor or tag begins */
    uint32_t start, end;
    uint8_t kind, style;
    bool is_opaque : 1; /* a custom tag or malformed bytes hide what the scalar means */
    bool is_tagged : 1;
    bool is_derived : 1; /* a reader worked it out, so there are no bytes to edit */
    bool has_merge : 1;  /* a mapping with a "<<" key */
};

typedef VEC(const Node *) NodeList;

/* A Bloom filter of mapping keys. */
enum { KEY_FILTER_WORDS = 8 };
typedef struct KeyFilter {
    uint64_t words[KEY_FILTER_WORDS];
} KeyFilter;

typedef struct Document {
    const Node *root;
    KeyFilter keys;
    Str syntax; /* absent for YAML */
} Document;

/* A document that was left out, because it does not parse. */
typedef struct Fault {
    Str document; /* a part of the tree's text */
    Str problem;
    size_t offset;
} Fault;

/* Offsets count bytes of `text`. */
typedef struct Tree {
    Str text;
    Encoding encoding;
    VEC(Document) documents;
    uint32_t node_count;
    bool has_alias;
    bool has_mapping_as_key; /* as when "{{ x }}" is read as YAML */
    Str problem;             /* why the file did not parse */
    size_t problem_offset;
    bool past_limit, lacks_anchor;
    VEC(Fault) faults; /* only from tree_parse_around_faults */
} Tree;

/* False, with a `problem` and no documents, when the bytes are not YAML or go past a limit. The arena owns
 * the tree, which borrows `bytes`. */
bool tree_parse(Arena *arena, Str bytes, Tree *tree);

/* Likewise, but it leaves out each document that does not parse. False when no other is left. */
bool tree_parse_around_faults(Arena *arena, Str bytes, Tree *tree);
/* Parses the new bytes of a tree in the same way. False too when another number of documents is left out. */
bool tree_parse_like(Arena *arena, const Tree *earlier, Str bytes, Tree *tree);

/* Says what an alias without an anchor stands for, given where its star is: another anchor's name, an empty
 * text for no value, or an absent one to fail. */
typedef struct AliasMender {
    Str (*anchor_for)(void *context, size_t document, size_t offset);
    void *context;
} AliasMender;

bool tree_parse_mending(Arena *arena, Str bytes, const AliasMender *mender, Tree *tree);

/* Every node, by index. */
const Node **tree_nodes(Arena *arena, const Tree *tree);

static inline Str node_text(const Node *node) {
    return node->kind == NODE_SCALAR ? (Str){node->data, node->length} : STR_NONE;
}

static inline const Node *node_resolve(const Node *node) {
    return node->kind == NODE_ALIAS ? node->target : node;
}

static inline const Node *node_children(const Node *node) {
    return node->kind == NODE_SEQUENCE || node->kind == NODE_MAPPING ? node->first : NULL;
}

/* Whether the node, or a key or value below it, is that text. */
bool node_has_value(const Node *node, Str text);

/* Whether the one is written inside the other, or is the other. Both must be of one tree. */
static inline bool node_holds(const Node *outer, const Node *inner) {
    return outer->start <= inner->start && inner->end <= outer->end;
}

bool node_is_null(const Node *node);
bool node_is_merge_key(const Node *node);
/* The key that a node is the value of, or NULL. */
const Node *node_key(const Node *node);

void key_filter_add(KeyFilter *filter, Str key);
bool key_filter_covers(const KeyFilter *filter, const KeyFilter *wanted);

#endif
