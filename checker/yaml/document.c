#include "yaml/document.h"

#include "support/text.h"

static bool is_empty(const Document *document) {
    return document->root->start == document->root->end;
}

bool document_is_last(const Tree *tree, const Node *root) {
    VEC_EACH (document, &tree->documents) {
        if (document->root != root && !is_empty(document)) {
            return false;
        }
    }
    return true;
}

static bool is_marker(Str line, Str marker) {
    return str_starts(line, marker) &&
           (line.length == marker.length || strchr(" \t", line.data[marker.length]));
}

/* The start of the line of its "---", or STR_NOT_FOUND. Between that and the root there are only comments. */
static size_t separator_before(Str text, size_t first, const Node *root) {
    size_t found = STR_NOT_FOUND;
    for (size_t start = first; start <= root->outer && start < text.length;
         start = text_next_line(text, start)) {
        found = is_marker(str_slice(text, start, text_line_end(text, start)), STR("---")) ? start : found;
    }
    return found;
}

static size_t end_of_own_lines(Str text, const Node *root) {
    size_t end = text_next_line(text, root->end);
    while (end < text.length) {
        const Str line = text_line_at(text, end);
        if (line.length && !strchr(" \t", line.data[0]) && !is_marker(line, STR("..."))) {
            break;
        }
        end = text_next_line(text, end);
    }
    return end;
}

static size_t count_nodes(const Node *node) {
    size_t count = 1;
    for (const Node *child = node_children(node); child; child = child->next) {
        count += count_nodes(child);
    }
    return count;
}

static bool leaves_the_others(const Tree *tree, const Node *root, Span extent) {
    Arena scratch = {0};
    Tree after;
    const Str text =
        str_concat(&scratch, str_slice(tree->text, 0, extent.start), str_skip(tree->text, extent.end));
    const bool is_right = tree_parse(&scratch, text, &after) &&
                          after.documents.count + 1 == tree->documents.count &&
                          after.node_count + count_nodes(root) == tree->node_count;
    arena_free(&scratch);
    return is_right;
}

bool document_extent(const Tree *tree, const Node *root, Span *extent) {
    const Str text = tree->text;
    const size_t first = str_starts(text, STR("\xEF\xBB\xBF")) ? 3 : 0;
    const size_t separator = separator_before(text, first, root);
    *extent = (Span){separator, end_of_own_lines(text, root)};
    if (separator == STR_NOT_FOUND) {
        const size_t start = text_line_start(text, root->outer);
        extent->start = start ? start : first;
        if (str_is(str_trim(text_line_at(text, extent->end)), "---")) {
            extent->end = text_next_line(text, extent->end);
        }
    }
    const bool lacks_final_break =
        extent->end == text.length && text_line_start(text, text.length) < text.length;
    if (lacks_final_break && extent->start > first) {
        extent->start -= str_ends(str_slice(text, 0, extent->start), STR("\r\n")) ? 2 : 1;
    }
    return leaves_the_others(tree, root, *extent);
}
