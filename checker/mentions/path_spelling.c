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

void path_speller_add(PathSpeller *speller, const SoughtName *path) {
    Arena *arena = speller->model->arena;
    map_put(arena, &speller->by_path, path->old_text, path);
    for (Str tail = path->old_text, first; tail.length; str_next(&tail, '/', &first)) {
        const SoughtName *earlier = map_get(&speller->by_tail, tail);
        if (earlier && !str_equal(earlier->old_text, path->old_text)) {
            *MAP_ENSURE(arena, &speller->ambiguous, tail, bool) = true;
        }
        map_put(arena, &speller->by_tail, tail, earlier ? earlier : path);
    }
}

/* The longest run of components before `last.end` that some path ends in. */
static Span longest_tail(const PathSpeller *speller, Str text, Span last) {
    for (size_t start = last.start; start > 1 && text.data[start - 1] == '/';) {
        start = component_start(text, start - 1);
        if (!map_get(&speller->by_tail, str_slice(text, start, last.end))) {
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

static bool is_ambiguous(PathSpeller *speller, const SoughtName *path, Str tail) {
    bool *known = map_get(&speller->ambiguous, tail);
    if (!known) {
        known = MAP_ENSURE(speller->model->arena, &speller->ambiguous, tail, bool);
        *known = other_path_ends_in(speller->model, path, tail);
    }
    return *known;
}

static PathSpelling from_folder(Arena *arena, const SoughtName *path, Str folder, Str text, Span span) {
    const Str way = path->new_text.data ? path_relative(arena, folder, path->new_text) : STR_NONE;
    const bool keeps_dot = str_starts(str_skip(text, span.start), STR("./")) && !str_starts(way, STR("../"));
    return (PathSpelling){path, true, span, way.data && keeps_dot ? str_concat(arena, STR("./"), way) : way};
}

/* The start is out of sight, as in "$ROOT/apps/cart", in a URL, or after a `cd`. */
static PathSpelling from_elsewhere(PathSpeller *speller, Str text, Span last) {
    const Span span = longest_tail(speller, text, last);
    const Str tail = str_slice(text, span.start, span.end);
    const SoughtName *whole = map_get(&speller->by_path, tail);
    const SoughtName *path = whole ? whole : map_get(&speller->by_tail, tail);
    const Str start = str_slice(path->old_text, 0, path->old_text.length - tail.length);
    const bool is_bare_word = span.start == last.start && !str_contains(tail, STR("."));
    if (start.length && (is_bare_word || is_ambiguous(speller, path, tail))) {
        return (PathSpelling){.path = path, .span = last};
    }
    const bool keeps_start = path->new_text.data && str_starts(path->new_text, start);
    return (PathSpelling){path, true, span, keeps_start ? str_skip(path->new_text, start.length) : STR_NONE};
}

static const SoughtName *sought_at(const PathSpeller *speller, Str path) {
    return path.length ? map_get(&speller->by_path, path) : NULL;
}

static bool leads_elsewhere(const PathSpeller *speller, Str path) {
    return !sought_at(speller, path) && head_has(speller->model, path);
}

PathSpelling path_spelling_at(PathSpeller *speller, const ModelFile *file, Span last) {
    Arena *arena = speller->model->arena;
    const Str text = file->syntax->tree.text;
    const Span span = {path_start(text, last.start), last.end};
    const Str written = str_slice(text, span.start, span.end);
    const Str folder = path_folder(file->source->path);
    const PathSpelling other = {map_get(&speller->by_tail, str_slice(text, last.start, last.end)), false,
                                last, STR_NONE};
    if (is_part_of_component(text, last) || leads_elsewhere(speller, path_resolve(arena, folder, written))) {
        return other;
    }
    const SourceFile *old = file->source->counterpart ? file->source->counterpart : file->source;
    const SoughtName *relative = sought_at(speller, path_resolve(arena, path_folder(old->path), written));
    if (relative) {
        return from_folder(arena, relative, folder, text, span);
    }
    return leads_elsewhere(speller, path_resolve(arena, STR(""), written))
               ? other
               : from_elsewhere(speller, text, last);
}
