#include "validate/ignores.h"

#include "model/span.h"
#include "support/text.h"

static const char MARKER[] = "knockon:";

/* A "#" inside a scalar starts no comment. The header of a block scalar may carry one. */
static bool lies_in_scalar(const Tree *tree, const Node *node, size_t offset) {
    if (node->kind == NODE_SCALAR) {
        const size_t start =
            node->style == STYLE_BLOCK ? text_line_end(tree->text, node->start) : node->start;
        return start <= offset && offset < node->end;
    }
    for (const Node *child = node_children(node); child && child->outer <= offset; child = child->next) {
        if (offset < child->end && lies_in_scalar(tree, child, offset)) {
            return true;
        }
    }
    return false;
}

static bool is_comment(const Tree *tree, size_t offset) {
    VEC_EACH (document, &tree->documents) {
        if (!document->syntax.data && lies_in_scalar(tree, document->root, offset)) {
            return false;
        }
    }
    return true;
}

static Ignores find_ignores(Arena *arena, const Tree *tree) {
    const Str text = tree->text;
    Ignores ignores = {0};
    for (size_t at = str_find(text, STR("knockon:"), 0); at != STR_NOT_FOUND;
         at = str_find(text, STR("knockon:"), at + 1)) {
        const size_t start = text_line_start(text, at);
        const Str before = str_trim(str_skip(str_slice(text, start, at),
                                             start == 0 && str_starts(text, STR("\xEF\xBB\xBF")) ? 3 : 0));
        const Str after = str_trim(str_slice(text, at + strlen(MARKER), text_line_end(text, at)));
        if (str_ends(before, STR("#")) && str_starts(after, STR("ignore ")) && is_comment(tree, at)) {
            VEC_PUSH(arena, &ignores,
                     (Ignore){before.data[0] == '#' ? text_next_line(text, at) : start,
                              (size_t)(before.data - text.data) + before.length - 1,
                              str_skip(after, strlen("ignore "))});
        }
    }
    return ignores;
}

const Ignores *ignores_of(Validation *validation, ModelFile *file) {
    Ignores *ignores = map_get(&validation->ignores, KEY_OF(file));
    if (!ignores) {
        const Str bytes = file->source->bytes;
        ignores = MAP_ENSURE(validation->arena, &validation->ignores, KEY_OF(file), Ignores);
        if (encoding_detect(bytes) != ENCODING_UTF8 || str_contains(bytes, str_from(MARKER))) {
            *ignores = find_ignores(validation->arena, &model_syntax(validation->model, file)->tree);
        }
    }
    return ignores;
}

/* The ids are separated by commas or spaces. Words that are no id, such as a reason, do no harm. */
bool ignore_names(const Ignore *ignore, const Rule *rule) {
    Str list = ignore->rules;
    for (Str item; str_next(&list, ',', &item);) {
        for (Str word; str_next(&item, ' ', &word);) {
            if (str_equal(str_trim(word), rule->id)) {
                return true;
            }
        }
    }
    return false;
}

bool ignores_offset(Validation *validation, const Rule *rule, ModelFile *file, size_t offset) {
    VEC_EACH (ignore, ignores_of(validation, file)) {
        if (ignore_names(ignore, rule) &&
            ignore->line_start == text_line_start(file->syntax->tree.text, offset)) {
            return true;
        }
    }
    return false;
}

bool ignores_field(Validation *validation, const Rule *rule, Field field) {
    field = field_origin(field);
    ModelFile *file = field.entity->file;
    if (!field.entity->parent || !ignores_of(validation, file)->count) {
        return false;
    }
    // No comment can stand inside a string of several lines, so one at its start covers all of it.
    return ignores_offset(validation, rule, file, field_span(validation->model, field).start) ||
           (field_is_written(field) &&
            ignores_offset(validation, rule, file, file->syntax->nodes[field_reading(field)->node]->start));
}
