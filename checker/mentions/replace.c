#include "mentions/replace.h"

#include "support/path.h"

static const Node *yaml_scalar_at(const ModelFile *file, Span span) {
    VEC_EACH (document, &file->syntax->tree.documents) {
        const Node *scalar = document->syntax.data ? NULL : scalar_around(document->root, span);
        if (scalar) {
            return scalar;
        }
    }
    return NULL;
}

static bool is_sealed(MentionEditor *editor, const ModelFile *file, Span span) {
    Arena *arena = editor->model->arena;
    Spans *marks = map_get(&editor->sealed, KEY_OF(file));
    if (!marks) {
        marks = MAP_ENSURE(arena, &editor->sealed, KEY_OF(file), Spans);
        *marks = marked_spans(arena, editor->model->rules, file, MARK_SEALED);
    }
    return spans_overlap(marks, span);
}

static bool would_repeat_key(const Node *scalar, const Occurrence *occurrence) {
    const Node *mapping = scalar->parent;
    if (!mapping || mapping->kind != NODE_MAPPING || node_key(scalar) ||
        !str_equal(node_text(scalar), occurrence_text(occurrence))) {
        return false;
    }
    for (const Node *key = mapping->first; key && key->next; key = key->next->next) {
        if (str_equal(node_text(key), occurrence->replacement)) {
            return true;
        }
    }
    return false;
}

static Str refusal_for(MentionEditor *editor, const Occurrence *occurrence, const Node *scalar) {
    if (!occurrence->replacement.data) {
        return STR("it has no new name to take");
    }
    if (globs_match(&editor->model->rules->exclude, occurrence->file->source->path)) {
        return STR("the settings exclude its file");
    }
    if (is_sealed(editor, occurrence->file, occurrence->span)) {
        return STR("it could no longer be decrypted");
    }
    return scalar && would_repeat_key(scalar, occurrence) ? STR("its mapping has the new key already")
                                                          : STR_NONE;
}

/* A name that replaces a whole string must stay a string. */
static Str written_in(Arena *arena, const Node *scalar, const Occurrence *occurrence) {
    const Str text = occurrence->replacement;
    if (scalar->style != STYLE_PLAIN) {
        return scalar->style == STYLE_BLOCK ? text : scalar_escape(arena, text, scalar->style);
    }
    const bool is_whole_string = scalar->start == occurrence->span.start &&
                                 scalar->end == occurrence->span.end &&
                                 scalar_plain_type(node_text(scalar)) == PLAIN_STRING;
    const bool in_flow = scalar->parent && scalar->parent->style == STYLE_FLOW;
    return is_whole_string && (scalar_plain_type(text) != PLAIN_STRING || !scalar_can_be_plain(text, in_flow))
               ? scalar_double_quote(arena, text)
               : text;
}

Rewrite *occurrence_rewrite(MentionEditor *editor, const Occurrence *occurrence) {
    Model *model = editor->model;
    const Node *scalar = yaml_scalar_at(occurrence->file, occurrence->span);
    Rewrite *edit = ARENA_NEW(model->arena, Rewrite);
    *edit = (Rewrite){.kind = REWRITE_BYTES,
                      .part = occurrence->span,
                      .range = occurrence->span,
                      .text = occurrence->replacement,
                      .refusal = refusal_for(editor, occurrence, scalar)};
    if (!edit->refusal.data) {
        edit->replacement = scalar ? written_in(model->arena, scalar, occurrence) : edit->text;
    }
    return edit;
}

static int compare_ranges(const void *left, const void *right) {
    const Span first = (*(Rewrite *const *)left)->range;
    const Span second = (*(Rewrite *const *)right)->range;
    return first.start != second.start ? ORDER_OF(first.start, second.start)
                                       : ORDER_OF(first.end, second.end);
}

static Str spliced(Arena *arena, const Tree *tree, const Rewrites *rewrites, size_t count) {
    Rewrites sorted = {0};
    for (size_t i = 0; i < count; i++) {
        if (rewrites->items[i]->replacement.data) {
            VEC_PUSH(arena, &sorted, rewrites->items[i]);
        }
    }
    VEC_SORT(&sorted, compare_ranges);
    Buf text = {.arena = arena};
    size_t done = 0;
    VEC_EACH (edit, &sorted) {
        if ((*edit)->range.start < done) {
            return STR_NONE;
        }
        buf_add(&text, str_slice(tree->text, done, (*edit)->range.start));
        buf_add(&text, (*edit)->replacement);
        done = (*edit)->range.end;
    }
    buf_add(&text, str_skip(tree->text, done));
    return encoding_encode(arena, buf_str(&text), tree->encoding);
}

static bool parse_like(Arena *arena, const ModelFile *file, Str bytes, Tree *tree) {
    return file->reader == YAML_READER ? tree_parse_like(arena, &file->syntax->tree, bytes, tree)
                                       : file->reader->parse(arena, bytes, tree);
}

static bool keeps_structure(const ModelFile *file, Str before, Str after) {
    Arena scratch = {0};
    Tree old;
    Tree new;
    const bool is_kept = !parse_like(&scratch, file, before, &old) ||
                         (parse_like(&scratch, file, after, &new) &&
                          (file->reader != YAML_READER || old.node_count == new.node_count));
    arena_free(&scratch);
    return is_kept;
}

Str bytes_with_rewrites(Arena *arena, const ModelFile *file, const Rewrites *rewrites, size_t added) {
    const Str before = spliced(arena, &file->syntax->tree, rewrites, rewrites->count - added);
    const Str after = spliced(arena, &file->syntax->tree, rewrites, rewrites->count);
    return after.data && keeps_structure(file, before, after) ? after : STR_NONE;
}
