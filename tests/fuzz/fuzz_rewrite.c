/* Spans and edits. The input is a line of edits, then a YAML file. Edits are separated by ";", and each is a
 * letter (v value, s string, p part, i insert, r remove), a node's index, ",", and the new text.
 *
 * The edited file must parse and differ in exactly what was asked. That is judged on a plain copy of
 * libyaml's events, which shares no code with the tree or with yaml/compare.c. */
#include <yaml.h>

#include "tests/fuzz/fuzz.h"
#include "yaml/rewrite.h"

typedef struct Plain {
    yaml_event_type_t type;
    Str anchor, tag, text;
    bool is_quoted, is_edited, is_removed;
    struct Plain *parent, *target;
    VEC(struct Plain *) children;
} Plain;

typedef VEC(Plain *) Plains;

static Str copy_name(Arena *arena, const yaml_char_t *name) {
    return str_copy(arena, str_from((const char *)name));
}

static Plain *add_plain(Arena *arena, Plain *parent, yaml_event_type_t type, Str text) {
    Plain *plain = ARENA_NEW(arena, Plain);
    *plain = (Plain){.type = type, .text = text, .parent = parent};
    VEC_PUSH(arena, &parent->children, plain);
    return plain;
}

static void describe_event(Arena *arena, const yaml_event_t *event, const Plains *earlier, Plain *plain) {
    if (event->type == YAML_SCALAR_EVENT) {
        plain->anchor = copy_name(arena, event->data.scalar.anchor);
        plain->tag = copy_name(arena, event->data.scalar.tag);
        plain->text =
            str_copy(arena, (Str){(const char *)event->data.scalar.value, event->data.scalar.length});
        plain->is_quoted = event->data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
    } else if (event->type == YAML_ALIAS_EVENT) {
        plain->text = copy_name(arena, event->data.alias.anchor);
        VEC_EACH (other, earlier) {
            plain->target = str_equal((*other)->anchor, plain->text) ? *other : plain->target;
        }
    } else {
        // The events that start a mapping and a sequence begin with the same fields.
        plain->anchor = copy_name(arena, event->data.mapping_start.anchor);
        plain->tag = copy_name(arena, event->data.mapping_start.tag);
    }
}

/* The documents become the children of `root`; `all` gets every node in the file's order. */
static bool read_plain(Arena *arena, Str text, Plain *root, Plains *all) {
    yaml_parser_t parser;
    yaml_event_t event;
    REQUIRE(yaml_parser_initialize(&parser));
    text = str_skip(text, str_starts(text, STR("\xEF\xBB\xBF")) ? 3 : 0);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text.data, text.length);
    yaml_parser_set_encoding(&parser, YAML_UTF8_ENCODING);
    bool ended = false;
    for (Plain *open = root; !ended && yaml_parser_parse(&parser, &event); yaml_event_delete(&event)) {
        const bool opens = event.type == YAML_MAPPING_START_EVENT || event.type == YAML_SEQUENCE_START_EVENT;
        ended = event.type == YAML_STREAM_END_EVENT;
        if (event.type == YAML_MAPPING_END_EVENT || event.type == YAML_SEQUENCE_END_EVENT) {
            open = open->parent ? open->parent : open;
        } else if (opens || event.type == YAML_SCALAR_EVENT || event.type == YAML_ALIAS_EVENT) {
            Plain *plain = add_plain(arena, open, event.type, STR_NONE);
            describe_event(arena, &event, all, plain);
            VEC_PUSH(arena, all, plain);
            open = opens ? plain : open;
        }
    }
    yaml_parser_delete(&parser);
    return ended;
}

static void require_same(const Plain *wanted, const Plain *found) {
    // A block that loses all of its children leaves nothing to tell its kind by.
    const bool is_emptied = wanted->children.count && found->type == YAML_SCALAR_EVENT;
    REQUIRE((wanted->type == found->type || is_emptied) && str_equal(wanted->text, found->text));
    REQUIRE(str_equal(wanted->anchor, found->anchor) && str_equal(wanted->tag, found->tag));
    REQUIRE(wanted->is_edited || wanted->is_quoted == found->is_quoted);
    const size_t width = wanted->type == YAML_MAPPING_START_EVENT ? 2 : 1;
    size_t taken = 0;
    for (size_t i = 0; i < wanted->children.count; i++) {
        Plain *const *entry = &wanted->children.items[i - i % width];
        if (!entry[0]->is_removed && !entry[width - 1]->is_removed) {
            REQUIRE(taken < found->children.count);
            require_same(wanted->children.items[i], found->children.items[taken++]);
        }
    }
    REQUIRE(taken == found->children.count);
}

static void apply_to_plain(Arena *arena, const Rewrite *edit, Plain *plain) {
    if (edit->kind == REWRITE_REMOVE) {
        plain->is_removed = true;
    } else if (edit->kind == REWRITE_INSERT) {
        for (size_t i = 0; i < edit->keys.count; i++) {
            plain = i ? add_plain(arena, plain, YAML_MAPPING_START_EVENT, STR_NONE) : plain;
            add_plain(arena, plain, YAML_SCALAR_EVENT, edit->keys.items[i])->is_edited = true;
        }
        add_plain(arena, plain, YAML_SCALAR_EVENT, edit->text)->is_edited = true;
    } else {
        const Str old = plain->target ? plain->target->text : plain->text;
        const Span part = edit->kind == REWRITE_PART ? edit->part : (Span){0, old.length};
        plain->text = str_concat(arena, str_slice(old, 0, part.start),
                                 str_concat(arena, edit->text, str_skip(old, part.end)));
        plain->type = YAML_SCALAR_EVENT;
        plain->is_edited = true;
    }
}

/* An alias elsewhere would carry the edit to a place where nobody asked for it. */
static void require_no_other_use(const Plains *all, const Plain *edited) {
    VEC_EACH (item, all) {
        for (const Plain *holder = edited; holder; holder = holder->parent) {
            const Plain *alias = *item;
            const bool is_visible = alias->parent->type == YAML_SEQUENCE_START_EVENT &&
                                    alias->parent->parent && !alias->parent->parent->parent;
            REQUIRE(alias->target != holder || alias->is_edited || alias->is_removed || !is_visible);
        }
    }
}

static Str without_spacing(Arena *arena, Str text) {
    Buf kept = {.arena = arena};
    for (size_t i = 0; i < text.length; i++) {
        buf_repeat(&kept, text.data[i], text.data[i] > ' ');
    }
    return buf_str(&kept);
}

static void require_right_span(Arena *arena, const Tree *tree, const Node *node) {
    static const char *const OPENS[] = {[STYLE_SINGLE] = "'", [STYLE_DOUBLE] = "\"", [STYLE_BLOCK] = "|>"};
    REQUIRE(node->outer <= node->start && node->start <= node->end && node->end <= tree->text.length);
    REQUIRE(!node->parent || (node->parent->start <= node->outer && node->end <= node->parent->end));
    REQUIRE(!node->next || node->end <= node->next->outer);
    const Str written = str_slice(tree->text, node->start, node->end);
    if (node->kind == NODE_ALIAS) {
        REQUIRE(str_starts(written, STR("*")));
    } else if (node->kind == NODE_SCALAR && node->style == STYLE_PLAIN) {
        REQUIRE(node->is_opaque ||
                str_equal(without_spacing(arena, written), without_spacing(arena, node_text(node))));
    } else if (node->kind == NODE_SCALAR) {
        REQUIRE(written.length && strchr(OPENS[node->style], written.data[0]));
        REQUIRE(node->style == STYLE_BLOCK || str_ends(written, str_from(OPENS[node->style])));
    } else if (node->kind == NODE_SEQUENCE && node->style == STYLE_FLOW) {
        REQUIRE(str_starts(written, STR("[")) && str_ends(written, STR("]")));
    }
}

static Span middle_of(Str text) {
    Span part = {text.length / 3, text.length - text.length / 3};
    while (part.start > 0 && (text.data[part.start] & 0xC0) == 0x80) {
        part.start--;
    }
    while (part.end < text.length && (text.data[part.end] & 0xC0) == 0x80) {
        part.end++;
    }
    return part;
}

/* NULL for an edit that no rule could ask for. */
static Rewrite *read_edit(Arena *arena, Str text, const Tree *tree, const Node *const *nodes) {
    const char letter = (char)(text.length ? text.data[0] : 'v');
    const Str number = str_copy(arena, str_skip(fuzz_take(&text, STR(",")), 1));
    const Node *node = nodes[strtoul(number.data, NULL, 10) % tree->node_count];
    Rewrite *edit = ARENA_NEW(arena, Rewrite);
    *edit = (Rewrite){.node = node->index, .text = encoding_repair(arena, text), .is_string = letter != 'v'};
    edit->kind = letter == 'r'   ? REWRITE_REMOVE
                 : letter == 'i' ? REWRITE_INSERT
                 : letter == 'p' ? REWRITE_PART
                                 : REWRITE_VALUE;
    for (size_t i = 0; edit->kind == REWRITE_INSERT && i <= text.length % 2; i++) {
        VEC_PUSH(arena, &edit->keys, i ? STR("on") : STR("added"));
    }
    edit->part = middle_of(node_text(node_resolve(node)));
    const bool fits =
        edit->kind == REWRITE_REMOVE ||
        (edit->kind == REWRITE_INSERT ? node->kind == NODE_MAPPING : node_resolve(node)->kind == NODE_SCALAR);
    return fits ? edit : NULL;
}

static Rewrites read_edits(Arena *arena, Str line, const Tree *tree, const Node *const *nodes) {
    Rewrites edits = {0};
    bool *is_taken = ARENA_ARRAY(arena, bool, tree->node_count);
    for (Str text; tree->node_count && str_next(&line, ';', &text);) {
        Rewrite *edit = read_edit(arena, text, tree, nodes);
        // Edits of an anchor together with its aliases have their tests in test_rewrite.c.
        if (edit && !is_taken[node_resolve(nodes[edit->node])->index]) {
            is_taken[node_resolve(nodes[edit->node])->index] = true;
            VEC_PUSH(arena, &edits, edit);
        }
    }
    return edits;
}

static Str readable(Arena *arena, Str bytes, Encoding encoding) {
    const Str text = encoding_decode(arena, bytes, encoding);
    REQUIRE(text.data);
    return encoding_repair(arena, text);
}

static void fuzz(Arena *arena, Str input) {
    const Str line = fuzz_take(&input, STR("\n"));
    Tree tree;
    if (!tree_parse(arena, input, &tree)) {
        REQUIRE(tree.problem.length && tree.problem_offset <= tree.text.length && !tree.documents.count);
        return;
    }
    const Node **nodes = tree_nodes(arena, &tree);
    for (size_t i = 0; i < tree.node_count; i++) {
        require_right_span(arena, &tree, nodes[i]);
    }
    const Rewrites edits = read_edits(arena, line, &tree, nodes);
    const Str edited = rewrite_file(arena, &tree, &(NodeList){0}, &edits);
    Plain wanted = {0};
    Plain found = {0};
    Plains all = {0};
    // libyaml alone cannot judge what the parser hides from it.
    if (!edited.data || str_contains(tree.text, STR("\n\xEF\xBB\xBF")) ||
        !read_plain(arena, readable(arena, input, tree.encoding), &wanted, &all)) {
        return;
    }
    REQUIRE(all.count == tree.node_count);
    VEC_EACH (edit, &edits) {
        apply_to_plain(arena, *edit, all.items[(*edit)->node]);
    }
    VEC_EACH (edit, &edits) {
        require_no_other_use(&all, all.items[(*edit)->node]);
    }
    REQUIRE(read_plain(arena, readable(arena, edited, tree.encoding), &found, &(Plains){0}));
    require_same(&wanted, &found);
}
