#include "readers/splice.h"

static int compare_ranges(const void *left, const void *right) {
    const Rewrite *first = *(Rewrite *const *)left;
    const Rewrite *second = *(Rewrite *const *)right;
    const int order = ORDER_OF(first->range.start, second->range.start);
    return order ? order : ORDER_OF(first->node, second->node);
}

static bool locate(const Tree *tree, const Node *node, Rewrite *edit) {
    if (edit->kind == REWRITE_BYTES) {
        edit->range = edit->part;
        return true;
    }
    const bool replaces = edit->kind == REWRITE_VALUE || edit->kind == REWRITE_PART;
    if (!replaces || node->kind != NODE_SCALAR || !scalar_is_printable(edit->text)) {
        return false;
    }
    const Span part = edit->kind == REWRITE_PART ? edit->part : (Span){0, node->length};
    return scalar_locate(tree, node, part, &edit->range);
}

/* Two documents of a tree may show the same bytes. */
static bool is_same_edit(const Rewrite *first, const Rewrite *second) {
    return first->range.start == second->range.start && first->range.end == second->range.end &&
           str_equal(first->text, second->text);
}

Str splice_file(Arena *arena, const Tree *tree, const NodeList *stores, const Rewrites *rewrites) {
    (void)stores;
    const Node **nodes = tree_nodes(arena, tree);
    Rewrites sorted = {0};
    VEC_EACH (edit, rewrites) {
        if (!locate(tree, nodes[(*edit)->node], *edit)) {
            (*edit)->refusal = STR("the way it is written leaves no safe edit");
            return STR_NONE;
        }
        VEC_PUSH(arena, &sorted, *edit);
    }
    VEC_SORT(&sorted, compare_ranges);
    Buf out = {.arena = arena};
    size_t done = 0;
    for (size_t i = 0; i < sorted.count; i++) {
        Rewrite *edit = sorted.items[i];
        if (i > 0 && is_same_edit(sorted.items[i - 1], edit)) {
            continue;
        }
        if (edit->range.start < done) {
            edit->refusal = STR("another edit needs the same text to read otherwise");
            return STR_NONE;
        }
        edit->replacement = edit->text;
        buf_add(&out, str_slice(tree->text, done, edit->range.start));
        buf_add(&out, edit->text);
        done = edit->range.end;
    }
    buf_add(&out, str_skip(tree->text, done));
    return encoding_encode(arena, buf_str(&out), tree->encoding);
}
