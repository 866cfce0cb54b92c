#include "yaml/rewrite.h"

#include "support/text.h"
#include "yaml/list_item.h"
#include "yaml/node_edits.h"

typedef struct Splicer {
    Arena *arena;
    const Tree *tree;
    const NodeEdits *node_edits;
    Rewrites splices;
} Splicer;

static void splice(Splicer *splicer, Rewrite *edit, Span range, Str replacement) {
    edit->range = range;
    edit->replacement = replacement.data ? replacement : STR("");
    VEC_PUSH(splicer->arena, &splicer->splices, edit);
}

static bool in_flow(const Node *node) {
    return node->parent && node->parent->style == STYLE_FLOW;
}

/* JSON cannot be told from YAML that is written like it, and quoting is safe in both. */
static bool is_in_json(const Node *node) {
    for (; node && node->style == STYLE_FLOW; node = node->parent) {
        if (node->kind == NODE_MAPPING && node->first) {
            return node->first->style == STYLE_DOUBLE;
        }
    }
    return false;
}

static Str write_plain_or_quoted(Arena *arena, Str text, bool is_string, bool flow) {
    const bool plain =
        scalar_can_be_plain(text, flow) && (!is_string || scalar_plain_type(text) == PLAIN_STRING);
    return plain ? text : scalar_double_quote(arena, text);
}

static NodeStyle style_for(const NodeEdit *node_edit) {
    const Node *old = node_resolve(node_edit->node);
    const Rewrite *edit = node_edit->edits.items[0];
    if (old->style != STYLE_PLAIN) {
        const bool fits =
            old->style == STYLE_BLOCK ? old == node_edit->node : scalar_is_printable(node_edit->value);
        return fits ? old->style : STYLE_DOUBLE;
    }
    const PlainType type = scalar_plain_type(node_edit->value);
    if (type == PLAIN_STRING && is_in_json(node_edit->node->parent)) {
        return STYLE_DOUBLE;
    }
    // A string that was already written like a number stays so.
    const bool keeps_type = type == PLAIN_STRING ||
                            (type != PLAIN_NULL && type == scalar_plain_type(node_text(old))) ||
                            (edit->kind == REWRITE_VALUE && !edit->is_string);
    return keeps_type && scalar_can_be_plain(node_edit->value, in_flow(node_edit->node)) ? STYLE_PLAIN
                                                                                         : STYLE_DOUBLE;
}

static Span part_of(const Rewrite *edit, const Node *node) {
    return edit->kind == REWRITE_PART ? edit->part : (Span){0, node->length};
}

static bool splice_parts(Splicer *splicer, const NodeEdit *node_edit) {
    const Node *node = node_edit->node;
    VEC_EACH (edit, &node_edit->edits) {
        if (!scalar_locate(splicer->tree, node, part_of(*edit, node), &(*edit)->range)) {
            return false;
        }
    }
    VEC_EACH (edit, &node_edit->edits) {
        splice(splicer, *edit, (*edit)->range, scalar_escape(splicer->arena, (*edit)->text, node->style));
    }
    return true;
}

static bool splice_value(Splicer *splicer, const NodeEdit *node_edit) {
    const Node *node = node_edit->node;
    const NodeStyle style = style_for(node_edit);
    const bool in_place = node->kind == NODE_SCALAR && style == node->style &&
                          (style == STYLE_BLOCK || node_edit->edits.items[0]->kind == REWRITE_PART);
    if (in_place) {
        return splice_parts(splicer, node_edit);
    }
    const char *quote = style == STYLE_DOUBLE ? "\"" : style == STYLE_SINGLE ? "'" : "";
    const Str escaped = scalar_escape(splicer->arena, node_edit->value, style);
    const char *gap = node->start == node->end ? " " : "";
    splice(splicer, node_edit->edits.items[0], (Span){node->start, node->end},
           str_format(splicer->arena, "%s%s%.*s%s", gap, quote, STR_ARG(escaped), quote));
    return true;
}

static Str line_break_near(Str text, size_t offset) {
    size_t end = text_line_end(text, offset);
    if (end == text.length && text_line_start(text, offset) > 0) {
        const size_t start = text_line_start(text, offset);
        end = start - (str_ends(str_slice(text, 0, start), STR("\r\n")) ? 2 : 1);
    }
    return end < text.length ? str_slice(text, end, text_next_line(text, end)) : STR("\n");
}

/* A byte-order mark is no part of its line. */
static size_t line_start(Str text, size_t offset) {
    const size_t start = text_line_start(text, offset);
    return start + (str_starts(str_skip(text, start), STR("\xEF\xBB\xBF")) && start < offset ? 3 : 0);
}

static size_t column_of(const Tree *tree, size_t offset) {
    return utf8_length(str_slice(tree->text, line_start(tree->text, offset), offset));
}

static const Node *last_key(const Node *mapping) {
    const Node *key = mapping->first;
    while (key && key->next->next) {
        key = key->next->next;
    }
    return key;
}

/* `shared` counts the keys that the insertion before this one has opened already. */
static void insert_in_block(Splicer *splicer, const Node *mapping, Rewrite *edit, size_t shared) {
    const Str text = splicer->tree->text;
    const size_t end = text_line_end(text, mapping->end);
    const size_t indent = column_of(splicer->tree, mapping->first->outer);
    Buf lines = {.arena = splicer->arena};
    for (size_t i = shared; i < edit->keys.count; i++) {
        buf_add(&lines, line_break_near(text, end));
        buf_repeat(&lines, ' ', indent + 2 * i);
        buf_add(&lines, write_plain_or_quoted(splicer->arena, edit->keys.items[i], true, false));
        buf_char(&lines, ':');
    }
    buf_char(&lines, ' ');
    buf_add(&lines, write_plain_or_quoted(splicer->arena, edit->text, edit->is_string, false));
    splice(splicer, edit, (Span){end, end}, buf_str(&lines));
}

static void insert_in_flow(Splicer *splicer, const NodeEdit *node_edit, size_t position) {
    Arena *arena = splicer->arena;
    const Node *mapping = node_edit->node;
    Rewrite *edit = node_edit->edits.items[position];
    const size_t shared = node_edit_shared_keys(node_edit, position);
    const Str text = splicer->tree->text;
    const Node *last = last_key(mapping);
    const bool as_json = is_in_json(mapping);
    Buf entry = {.arena = arena};
    buf_text(&entry, last || position > 0 ? "," : "");
    const Str indent = last ? str_slice(text, text_line_start(text, last->outer), last->outer) : STR_NONE;
    if (last && !shared && !str_trim(indent).length) {
        buf_add(&entry, line_break_near(text, last->outer));
        buf_add(&entry, indent);
    } else {
        buf_repeat(&entry, ' ', entry.length);
    }
    for (size_t i = shared; i < edit->keys.count; i++) {
        const Str key = edit->keys.items[i];
        buf_repeat(&entry, '{', i > shared);
        buf_add(&entry,
                as_json ? scalar_double_quote(arena, key) : write_plain_or_quoted(arena, key, true, true));
        buf_text(&entry, ": ");
    }
    const bool quotes = as_json && (edit->is_string || scalar_plain_type(edit->text) == PLAIN_STRING);
    buf_add(&entry, quotes ? scalar_double_quote(arena, edit->text)
                           : write_plain_or_quoted(arena, edit->text, edit->is_string, true));
    buf_repeat(&entry, '}', edit->keys.count - 1 - node_edit_shared_keys(node_edit, position + 1));
    const size_t end = last ? last->next->end : mapping->start + 1;
    splice(splicer, edit, (Span){end, end}, buf_str(&entry));
}

static bool splice_insertions(Splicer *splicer, const NodeEdit *node_edit) {
    if (node_edit->node->kind != NODE_MAPPING) {
        return false;
    }
    for (size_t i = 0; i < node_edit->edits.count; i++) {
        if (node_edit->node->style == STYLE_FLOW) {
            insert_in_flow(splicer, node_edit, i);
        } else {
            insert_in_block(splicer, node_edit->node, node_edit->edits.items[i],
                            node_edit_shared_keys(node_edit, i));
        }
    }
    return true;
}

/* The last node of the item or entry that starts with `first`. */
static const Node *end_of_entry(const Node *first) {
    return first->parent->kind == NODE_MAPPING ? first->next : first;
}

/* An item takes the comma after it. The last ones take the comma before them, unless none stays. */
static Span removal_in_flow(const Splicer *splicer, const Node *first, const Node *last) {
    const Node *before = NULL;
    bool any_stays_before = false;
    for (const Node *child = first->parent->first; child != first; child = before->next) {
        before = end_of_entry(child);
        any_stays_before |= !node_edits_remove_entry(splicer->node_edits, child);
    }
    bool any_stays_after = false;
    for (const Node *child = last->next; child; child = end_of_entry(child)->next) {
        any_stays_after |= !node_edits_remove_entry(splicer->node_edits, child);
    }
    if (before && any_stays_before && !any_stays_after) {
        return (Span){before->end, last->end};
    }
    if (last->next) {
        return (Span){first->outer, last->next->outer};
    }
    const bool has_comma = str_starts(str_skip(splicer->tree->text, last->end), STR(","));
    return (Span){first->outer, last->end + has_comma};
}

static Span removal_in_block(const Splicer *splicer, const Node *first, const Node *last) {
    const Str text = splicer->tree->text;
    size_t start = line_start(text, first->outer);
    const bool is_item = first->parent->kind == NODE_SEQUENCE;
    if (!is_item && str_trim(str_slice(text, start, first->outer)).length && last->next) {
        return (Span){first->outer, last->next->outer}; // it shares its line with a dash
    }
    while (is_item && text_line_start(text, start) > 0 &&
           !str_starts(str_trim(str_slice(text, start, first->outer)), STR("-"))) {
        start = line_start(text, text_line_start(text, start) - 1);
    }
    const size_t end = text_next_line(text, last->end);
    return (Span){start, end};
}

static bool loses_all_items(const Splicer *splicer, const Node *list) {
    for (const Node *item = list->first; item; item = item->next) {
        if (!node_edits_remove_entry(splicer->node_edits, item)) {
            return false;
        }
    }
    return true;
}

/* A key with nothing after it is null, which many tools refuse where they take an empty list. So the first
 * item of a list that loses all leaves `resources: []`. `lines` are those of the item. */
static bool splice_empty_list(Splicer *splicer, const NodeEdit *node_edit, Span lines) {
    const Str text = splicer->tree->text;
    const Node *list = node_edit->node->parent;
    const Node *key = list->kind == NODE_SEQUENCE && list->style == STYLE_BLOCK ? node_key(list) : NULL;
    if (!key || list->first != node_edit->node || list->outer < list->start ||
        !loses_all_items(splicer, list) || !str_starts(str_skip(text, key->end), STR(":"))) {
        return false;
    }
    const size_t after_colon = key->end + 1;
    const size_t kept_end = text_line_end(text, text_line_start(text, lines.start - 1));
    splice(splicer, node_edit->edits.items[0], (Span){after_colon, text_line_end(text, node_edit->node->end)},
           str_concat(splicer->arena, STR(" []"), str_slice(text, after_colon, kept_end)));
    return true;
}

static bool splice_removal(Splicer *splicer, const NodeEdit *node_edit) {
    const Node *node = node_edit->node;
    if (!node->parent) {
        return false;
    }
    const Node *key = node_key(node);
    const Node *first = key ? key : node;
    const Node *last = !key && node->parent->kind == NODE_MAPPING ? node->next : node;
    Span range =
        in_flow(node) ? removal_in_flow(splicer, first, last) : removal_in_block(splicer, first, last);
    // In a block, the comment at the end of its line goes with it. No other may.
    const Str text = splicer->tree->text;
    const size_t own_end = in_flow(node) ? last->end : text_line_end(text, last->end);
    if (str_contains(str_slice(text, own_end, range.end), STR("#")) ||
        (in_flow(node) && str_contains(str_slice(text, range.start, first->outer), STR("#")))) {
        return false;
    }
    if (!splice_empty_list(splicer, node_edit, range)) {
        splice(splicer, node_edit->edits.items[0], range, STR(""));
    }
    return true;
}

static int compare_ranges(const void *left, const void *right) {
    const Rewrite *first = *(Rewrite *const *)left;
    const Rewrite *second = *(Rewrite *const *)right;
    const int order = ORDER_OF(first->range.start, second->range.start);
    // At the end of a line, an inner mapping's new entry comes before the outer one's.
    if (order || first->range.end != second->range.end) {
        return order ? order : ORDER_OF(first->range.end, second->range.end);
    }
    return first->node != second->node ? ORDER_OF(second->node, first->node)
                                       : rewrite_compare_places(first, second);
}

/* Removing the last line of a file without a final newline takes the break before it too. */
static void keep_missing_final_newline(Splicer *splicer) {
    const Str text = splicer->tree->text;
    size_t end = text.length;
    Rewrite *earliest = NULL;
    for (size_t i = splicer->splices.count; i-- > 0 && text_line_start(text, text.length) < text.length;) {
        Rewrite *edit = splicer->splices.items[i];
        if (edit->replacement.length || edit->range.end != end) {
            break;
        }
        end = edit->range.start;
        earliest = edit;
    }
    if (earliest && end > 0 && text_line_start(text, end) == end) {
        earliest->range.start -= str_ends(str_slice(text, 0, end), STR("\r\n")) ? 2 : 1;
    }
}

static Str apply_splices(Splicer *splicer) {
    const Str text = splicer->tree->text;
    VEC_SORT(&splicer->splices, compare_ranges);
    keep_missing_final_newline(splicer);
    Buf out = {.arena = splicer->arena};
    buf_reserve(&out, text.length);
    size_t done = 0;
    VEC_EACH (edit, &splicer->splices) {
        if ((*edit)->range.start < done) {
            return STR_NONE;
        }
        buf_add(&out, str_slice(text, done, (*edit)->range.start));
        buf_add(&out, (*edit)->replacement);
        done = (*edit)->range.end;
    }
    buf_add(&out, str_skip(text, done));
    return encoding_encode(splicer->arena, buf_str(&out), splicer->tree->encoding);
}

static bool splice_item(Splicer *splicer, Rewrite *edit) {
    const Node *list = tree_nodes(splicer->arena, splicer->tree)[edit->node]->parent;
    const Node *key = list && list->kind == NODE_SEQUENCE && !edit->via ? node_key(list) : NULL;
    const Insertion insertion =
        key ? list_item_insertion(splicer->arena, splicer->tree, list->parent, node_text(key), edit->text)
            : (Insertion){0};
    if (insertion.text.data) {
        splice(splicer, edit, insertion.range, insertion.text);
    }
    return insertion.text.data != NULL;
}

/* New items come last, so that the other edits are checked without them. `count` is that of the nodes then.
 */
static Str with_new_items(Splicer *splicer, const Rewrites *items, size_t count) {
    VEC_EACH (edit, items) {
        if (!splice_item(splicer, *edit)) {
            return STR_NONE;
        }
    }
    const Str bytes = apply_splices(splicer);
    Arena scratch = {0};
    Tree after;
    const bool is_right =
        bytes.data && tree_parse(&scratch, bytes, &after) && after.node_count == count + items->count;
    arena_free(&scratch);
    return is_right ? bytes : STR_NONE;
}

static Str refuse(const Rewrites *rewrites, Str reason) {
    VEC_EACH (edit, rewrites) {
        (*edit)->refusal = reason;
    }
    return STR_NONE;
}

Str rewrite_file(Arena *arena, const Tree *tree, const NodeList *stores, const Rewrites *rewrites) {
    NodeEdits node_edits;
    Splicer splicer = {.arena = arena, .tree = tree, .node_edits = &node_edits};
    Rewrites of_nodes = {0};
    Rewrites new_items = {0};
    VEC_EACH (edit, rewrites) {
        // Such bytes, a comment's or an alias's, must leave the tree as it is.
        if ((*edit)->kind == REWRITE_BYTES) {
            splice(&splicer, *edit, (*edit)->part, (*edit)->text);
        } else {
            VEC_PUSH(arena, (*edit)->kind == REWRITE_ADD_ITEM ? &new_items : &of_nodes, *edit);
        }
    }
    if (!node_edits_gather(arena, tree, stores, &of_nodes, &node_edits)) {
        return STR_NONE;
    }
    VEC_EACH (item, &node_edits.all) {
        const NodeEdit *node_edit = *item;
        const bool spliced = node_edit->removes      ? splice_removal(&splicer, node_edit)
                             : node_edit->value.data ? splice_value(&splicer, node_edit)
                                                     : splice_insertions(&splicer, node_edit);
        if (!spliced) {
            return refuse(&node_edit->edits, STR("the way it is written leaves no safe edit"));
        }
    }
    const Str bytes = apply_splices(&splicer);
    Arena scratch = {0};
    Tree after;
    const bool is_right = bytes.data && tree_parse_like(&scratch, tree, bytes, &after) &&
                          node_edits_fulfilled(&scratch, &node_edits, tree, &after);
    arena_free(&scratch);
    if (!is_right) {
        return refuse(rewrites, STR("the edited file would differ in more than was meant"));
    }
    const Str complete = new_items.count ? with_new_items(&splicer, &new_items, after.node_count) : bytes;
    return complete.data ? complete
                         : refuse(&new_items, STR("the way its list is written leaves no safe edit"));
}
