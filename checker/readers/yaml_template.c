#include "readers/yaml_template.h"

#include "readers/go_template.h"
#include "readers/splice.h"
#include "support/map.h"
#include "template/holes.h"

typedef struct Copying {
    TreeBuilder *builder;
    Arena *scratch;
    const Holes *holes;
} Copying;

/* A key, and its values in all branches. */
typedef struct Branches {
    const Node *key;
    NodeList values;
} Branches;

static void copy_alternatives(const Copying *copying, const NodeList *nodes);

static Span extent_of(const Node *node) {
    return (Span){node->start, node->end};
}

static Span inside_of(const Node *scalar) {
    const size_t quote = scalar->style == STYLE_SINGLE || scalar->style == STYLE_DOUBLE;
    return (Span){scalar->start + quote, scalar->end - quote};
}

/* Absent for an alias, and where escapes or folding lie between the holes. */
static Str value_of(const Copying *copying, const Node *node) {
    if (node->kind != NODE_SCALAR) {
        return STR_NONE;
    }
    const Span inside = inside_of(node);
    if (!holes_within(copying->holes, inside).count) {
        return node->length ? node_text(node) : STR("");
    }
    const bool is_as_written = node->style != STYLE_BLOCK && node->length == inside.end - inside.start;
    return is_as_written ? holes_value(copying->scratch, copying->builder->tree->text, copying->holes, inside)
                         : STR_NONE;
}

static void copy_scalar(const Copying *copying, const Node *node) {
    const Str value = value_of(copying, node);
    const Str source = str_slice(copying->builder->tree->text, node->start, node->end);
    const bool is_source = !value.data || str_equal(value, source);
    Node *copy = builder_add_fact(copying->builder, extent_of(node),
                                  is_source ? source : str_copy(copying->builder->arena, value));
    copy->is_opaque = node->is_opaque || !value.data;
    copy->is_tagged = node->is_tagged;
    copy->is_derived = node->kind != NODE_SCALAR || node->style == STYLE_BLOCK;
    copy->style = copy->is_derived ? STYLE_PLAIN : node->style;
}

static bool is_flat(const Node *value) {
    for (const Node *child = node_children(value); child; child = child->next) {
        if (child->kind != NODE_SCALAR) {
            return false;
        }
    }
    return value->kind == NODE_MAPPING || node_is_null(value);
}

/* Beside `selector`, the key `selector{{}}` tells which actions write its other lines. */
static void add_gaps_of(const Copying *copying, const Node *key) {
    TreeBuilder *builder = copying->builder;
    const Span entry = {key->start, key->next->end > key->end ? key->next->end : key->end};
    const Str gaps = is_flat(key->next)
                         ? holes_under_key(copying->scratch, builder->tree->text, copying->holes, entry)
                         : STR_NONE;
    if (gaps.data) {
        builder_add_fact(builder, extent_of(key), str_concat(builder->arena, node_text(key), STR("{{}}")));
        builder_add_fact(builder, extent_of(key), str_copy(builder->arena, gaps));
    }
}

static void copy_entries(const Copying *copying, const NodeList *mappings) {
    Arena *arena = copying->scratch;
    Map by_key = {0};
    VEC(Branches *) entries = {0};
    VEC_EACH (mapping, mappings) {
        for (const Node *key = (*mapping)->first; key; key = key->next->next) {
            const Str name = value_of(copying, key);
            if (!name.data || node_is_merge_key(key)) {
                continue;
            }
            Branches *entry = MAP_ENSURE(arena, &by_key, name, Branches);
            if (!entry->key) {
                entry->key = key;
                VEC_PUSH(arena, &entries, entry);
            }
            VEC_PUSH(arena, &entry->values, key->next);
        }
    }
    VEC_EACH (entry, &entries) {
        copy_scalar(copying, (*entry)->key);
        copy_alternatives(copying, &(*entry)->values);
        add_gaps_of(copying, (*entry)->key);
    }
}

static void copy_node(const Copying *copying, const Node *node) {
    copy_alternatives(copying, &(NodeList){&node, 1, 1});
}

static void copy_items(const Copying *copying, const NodeList *nodes) {
    VEC_EACH (node, nodes) {
        if ((*node)->kind != NODE_SEQUENCE) {
            copy_node(copying, *node);
            continue;
        }
        for (const Node *item = (*node)->first; item; item = item->next) {
            copy_node(copying, item);
        }
    }
}

/* Mappings merge. Anything else that comes twice becomes a list. */
static void copy_alternatives(const Copying *copying, const NodeList *nodes) {
    NodeList written = {0};
    NodeList mappings = {0};
    VEC_EACH (node, nodes) {
        if (!node_is_null(*node)) {
            VEC_PUSH(copying->scratch, (*node)->kind == NODE_MAPPING ? &mappings : &written, *node);
        }
    }
    if (mappings.count) {
        builder_open(copying->builder, NODE_MAPPING, extent_of(mappings.items[0]));
        copy_entries(copying, &mappings);
    } else if (written.count > 1 || (written.count && written.items[0]->kind == NODE_SEQUENCE)) {
        builder_open(copying->builder, NODE_SEQUENCE, extent_of(written.items[0]));
        copy_items(copying, &written);
    } else {
        copy_scalar(copying, written.count ? written.items[0] : nodes->items[0]);
        return;
    }
    builder_close(copying->builder, STR("yaml-template"));
}

static Gaps gaps_of(Arena *arena, const Holes *holes) {
    Gaps gaps = {0};
    VEC_EACH (hole, holes) {
        if (hole->kind == HOLE_GAP) {
            VEC_PUSH(arena, &gaps, hole->span);
        }
    }
    return gaps;
}

static void add_documents(TreeBuilder *builder, Arena *scratch, const Template *template) {
    const Holes holes = holes_find(scratch, template);
    Tree masked;
    if (!tree_parse(scratch, holes_mask(scratch, template->text, &holes), &masked) ||
        masked.encoding != ENCODING_UTF8) {
        go_template_describe(builder, template, &(Gaps){&(Span){0, template->text.length}, 1, 1});
        return;
    }
    const Gaps gaps = gaps_of(scratch, &holes);
    go_template_describe(builder, template, &gaps);
    VEC_EACH (document, &masked.documents) {
        if (document->root->kind == NODE_MAPPING) {
            copy_node(&(Copying){builder, scratch, &holes}, document->root);
        }
    }
}

bool yaml_template_parse(Arena *arena, Str bytes, Tree *tree) {
    TreeBuilder builder = {.arena = arena, .tree = tree};
    Arena scratch = {0};
    const Template *template = go_template_start(&builder, &scratch, bytes);
    if (template) {
        add_documents(&builder, &scratch, template);
    }
    arena_free(&scratch);
    return !tree->problem.data;
}

/* The value as YAML's parser sees it. */
static Str with_holes_masked(Arena *arena, Str value) {
    const Str line = str_concat(arena, STR("- "), value);
    const Holes holes = holes_find(arena, template_parse(arena, line));
    return str_skip(holes_mask(arena, line, &holes), 2);
}

/* A number stays a number, and takes the place of an action as one. */
static bool needs_quotes(const Node *old, Str masked) {
    const bool was_string =
        scalar_plain_type(node_text(old)) == PLAIN_STRING && !str_contains(node_text(old), STR("{{"));
    return old->style == STYLE_PLAIN &&
           (!scalar_can_be_plain(masked, true) || (was_string && scalar_plain_type(masked) != PLAIN_STRING));
}

/* What to write between the old value's quotes. Absent when it cannot be written there. */
static Str spell_value(Arena *arena, const Tree *tree, const Node *old, Str wanted) {
    const Str spelling = holes_spelling(arena, template_parse(arena, tree->text), inside_of(old), wanted);
    const Str masked = with_holes_masked(arena, wanted);
    if (!spelling.data || !masked.length || !str_equal(scalar_escape(arena, masked, STYLE_DOUBLE), masked) ||
        str_contains(masked, STR("'"))) {
        return STR_NONE;
    }
    return needs_quotes(old, masked) ? str_format(arena, "\"%.*s\"", STR_ARG(spelling)) : spelling;
}

/* The same edit as one of a part of the whole text. False when it cannot be made. */
static bool place_edit(Arena *arena, const Tree *tree, const Node *node, const Rewrite *edit,
                       Rewrite *placed) {
    const bool is_word = tree->documents.count == 1 || node->index < tree->documents.items[1].root->index;
    *placed = (Rewrite){.kind = REWRITE_PART, .node = 1, .text = edit->text};
    if (node->kind != NODE_SCALAR || (edit->kind != REWRITE_VALUE && edit->kind != REWRITE_PART)) {
        return false;
    }
    if (edit->kind == REWRITE_PART) {
        return scalar_locate(tree, node, edit->part, &placed->part);
    }
    placed->part = inside_of(node);
    placed->text = is_word ? edit->text : spell_value(arena, tree, node, edit->text);
    return placed->text.data != NULL;
}

static Tree whole_text(Arena *arena, const Tree *tree) {
    Tree whole = {.text = tree->text, .encoding = tree->encoding};
    TreeBuilder builder = {.arena = arena, .tree = &whole};
    builder_open(&builder, NODE_SEQUENCE, (Span){0, tree->text.length});
    builder_add_slice(&builder, (Span){0, tree->text.length});
    builder_close(&builder, STR("text"));
    return whole;
}

Str yaml_template_rewrite(Arena *arena, const Tree *tree, const NodeList *stores, const Rewrites *rewrites) {
    const Node **nodes = tree_nodes(arena, tree);
    Rewrites placed = {0};
    VEC_EACH (edit, rewrites) {
        VEC_PUSH(arena, &placed, ARENA_NEW(arena, Rewrite));
        if ((*edit)->refusal.data) {
            return STR_NONE;
        }
        if (!place_edit(arena, tree, nodes[(*edit)->node], *edit, placed.items[placed.count - 1])) {
            (*edit)->refusal = STR("the new value cannot be written in this template");
            return STR_NONE;
        }
    }
    const Tree whole = whole_text(arena, tree);
    const Str bytes = splice_file(arena, &whole, stores, &placed);
    for (size_t i = 0; i < placed.count; i++) {
        rewrites->items[i]->refusal = placed.items[i]->refusal;
        rewrites->items[i]->range = placed.items[i]->range;
        rewrites->items[i]->replacement = placed.items[i]->replacement;
    }
    return bytes;
}
