#include "mentions/path_spelling.h"

#include <ctype.h>

#include "support/path.h"

static bool is_component_byte(char byte) {
    return isalnum((unsigned char)byte) || (unsigned char)byte >= 0x80 || (byte && strchr("._-@+", byte));
}

/* Where the component that ends at `end` starts. */
static size_t component_start(Str text, size_t end) {
    while (end && is_component_byte(text.data[end - 1])) {
        end--;
    }
    return end;
}

static size_t path_start(Str text, size_t start) {
    while (start > 1 && text.data[start - 1] == '/' && is_component_byte(text.data[start - 2])) {
        start = component_start(text, start - 1);
    }
    return start;
}

/* As cart does in cart.yaml and in my.cart. */
static bool is_part_of_component(Str text, Span last) {
    const bool has_ending = last.end + 1 < text.length && text.data[last.end] == '.' &&
                            isalnum((unsigned char)text.data[last.end + 1]);
    return has_ending || (last.start && text.data[last.start - 1] == '.');
}

static bool head_has(Model *model, Str path) {
    const SourceFiles *files = &model->set->files[HEAD];
    return path.length && (source_find(files, path) || source_has_folder(files, model->arena, path));
}

static bool ends_in_components(Str path, Str tail) {
    return str_ends(path, tail) &&
           (path.length == tail.length || path.data[path.length - tail.length - 1] == '/');
}

/* The longest run of components before `last.end` that the path ends in. */
static Span shared_tail(Str text, Span last, Str path) {
    for (size_t start = last.start; start > 1 && text.data[start - 1] == '/';) {
        start = component_start(text, start - 1);
        if (!ends_in_components(path, str_slice(text, start, last.end))) {
            break;
        }
        last.start = start;
    }
    return last;
}

static bool other_path_ends_in(const Model *model, const SoughtName *path, Str tail) {
    VEC_EACH (file, &model->set->files[HEAD]) {
        const Str other = (*file)->path;
        for (size_t at = 0; (at = str_find(other, tail, at)) != STR_NOT_FOUND; at++) {
            const Str start = str_slice(other, 0, at + tail.length);
            if (ends_in_components(start, tail) && path_lies_in(other, start) &&
                !str_equal(start, path->old_text)) {
                return true;
            }
        }
    }
    return false;
}

static PathSpelling from_folder(Arena *arena, const SoughtName *path, Str folder, Str text, Span span) {
    const Str dot = str_starts(str_skip(text, span.start), STR("./")) ? STR("./") : STR("");
    const Str way = path->new_text.data ? path_relative(arena, folder, path->new_text) : STR_NONE;
    return (PathSpelling){true, span,
                          way.data ? str_concat(arena, way.data[0] == '.' ? STR("") : dot, way) : STR_NONE};
}

/* The start is out of sight, as in "$ROOT/apps/cart", in a URL, or after a `cd`. */
static PathSpelling from_elsewhere(const Model *model, const SoughtName *path, Str text, Span last) {
    const Span span = shared_tail(text, last, path->old_text);
    const Str tail = str_slice(text, span.start, span.end);
    const Str start = str_slice(path->old_text, 0, path->old_text.length - tail.length);
    const bool is_bare_word = span.start == last.start && !str_contains(tail, STR("."));
    if (start.length && (is_bare_word || other_path_ends_in(model, path, tail))) {
        return (PathSpelling){.span = last};
    }
    const bool keeps_start = path->new_text.data && str_starts(path->new_text, start);
    return (PathSpelling){true, span, keeps_start ? str_skip(path->new_text, start.length) : STR_NONE};
}

PathSpelling path_spelling_at(Model *model, const SoughtName *path, const ModelFile *file, Span last) {
    const Str text = file->syntax->tree.text;
    if (is_part_of_component(text, last)) {
        return (PathSpelling){.span = last};
    }
    const Span span = {path_start(text, last.start), last.end};
    const Str written = str_slice(text, span.start, span.end);
    const Str folder = path_folder(file->source->path);
    const SourceFile *old = file->source->counterpart ? file->source->counterpart : file->source;
    const Str from_here = path_resolve(model->arena, folder, written);
    const Str from_root = path_resolve(model->arena, STR(""), written);
    if (!str_equal(from_here, path->old_text) && head_has(model, from_here)) {
        return (PathSpelling){.span = last};
    }
    if (str_equal(path_resolve(model->arena, path_folder(old->path), written), path->old_text)) {
        return from_folder(model->arena, path, folder, text, span);
    }
    if (!str_equal(from_root, path->old_text) && head_has(model, from_root)) {
        return (PathSpelling){.span = last};
    }
    return from_elsewhere(model, path, text, last);
}
