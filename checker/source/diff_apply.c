#include "source/diff_apply.h"

#include "source/load.h"
#include "support/limits.h"
#include "support/map.h"
#include "support/path.h"
#include "support/text.h"

/* The start of a line, at or after `from` and nearest to `expected`, where `lines` stand. */
static size_t find_lines(Str text, Str lines, size_t from, size_t expected) {
    if (expected >= from && str_starts(str_skip(text, expected), lines)) {
        return expected;
    }
    size_t best = STR_NOT_FOUND;
    for (size_t at = from; lines.length && (at = str_find(text, lines, at)) != STR_NOT_FOUND; at++) {
        if (at > 0 && text.data[at - 1] != '\n') {
            continue;
        }
        if (at >= expected) {
            return best == STR_NOT_FOUND || at - expected < expected - best ? at : best;
        }
        best = at;
    }
    return best;
}

bool diff_apply(Arena *arena, const FileDiff *diff, Str old, Str *new, Error *error) {
    if (diff->hunks.count == 0) {
        *new = old;
        return true;
    }
    Buf result = {.arena = arena};
    size_t most = old.length;
    VEC_EACH (hunk, &diff->hunks) {
        most += hunk->new_text.length;
    }
    buf_reserve(&result, most);
    size_t copied = 0;
    size_t line = 0;
    Str ahead = old;
    VEC_EACH (hunk, &diff->hunks) {
        for (Str passed; line < hunk->old_line && str_next(&ahead, '\n', &passed);) {
            line++;
        }
        const size_t at = find_lines(old, hunk->old_text, copied, old.length - ahead.length);
        if (at == STR_NOT_FOUND) {
            return FAIL(error, "the diff does not apply to the base: %s differs at line %zu",
                        text_printable(arena, diff->old_path.data ? diff->old_path : diff->new_path).data,
                        hunk->old_line + 1);
        }
        buf_add(&result, str_slice(old, copied, at));
        buf_add(&result, hunk->new_text);
        copied = at + hunk->old_text.length;
    }
    buf_add(&result, str_skip(old, copied));
    *new = buf_str(&result);
    return true;
}

/* The tree as the diff has left it so far. A series of patches may touch a path more than once. */
typedef struct Overlay {
    ChangeSet *set;
    Map written, removed;
    SourceFiles versions;
    size_t bytes_made; /* a short diff can copy a large file many times */
} Overlay;

static SourceFile *current_version(const Overlay *overlay, Str path) {
    SourceFile *written = map_get(&overlay->written, path);
    return written || map_get(&overlay->removed, path) ? written
                                                       : source_find(&overlay->set->files[BASE], path);
}

static bool make_version(Arena *arena, const FileDiff *diff, const SourceFile *old, SourceFile *new,
                         Error *error) {
    new->kind = diff->has_kind || !old ? diff->kind : old->kind;
    new->loaded = true;
    if (diff->is_binary && path_is_yaml(new->path)) {
        return FAIL(error, "the diff shows %s as binary; make it with `git diff --text`",
                    text_printable(arena, new->path).data);
    }
    if (new->kind == FILE_SYMLINK) {
        new->link_target = diff->hunks.count ? diff->hunks.items[0].new_text : STR_NONE;
        new->object = old && !diff->hunks.count ? old->object : STR_NONE;
    }
    if (diff->is_binary || new->kind != FILE_REGULAR) {
        new->problem = new->kind == FILE_SYMLINK ? STR("a symbolic link") : STR("not text");
        return true;
    }
    if (old && old->problem.data) {
        new->problem = old->problem;
        new->past_limit = old->past_limit;
        return true;
    }
    if (!diff_apply(arena, diff, old ? old->bytes : STR(""), &new->bytes, error)) {
        return false;
    }
    if (new->bytes.length > LIMIT_FILE_BYTES) {
        new->bytes = STR_NONE;
        source_refuse_size(arena, new);
    }
    return true;
}

static bool apply_one(Overlay *overlay, const FileDiff *diff, Error *error) {
    Arena *arena = overlay->set->arena;
    const bool moves =
        diff->old_path.data && diff->new_path.data && !str_equal(diff->old_path, diff->new_path);
    const SourceFile *old = diff->old_path.data ? current_version(overlay, diff->old_path) : NULL;
    /* Within one diff, the source of a copy or a move is the base's version even if it changes too. */
    const SourceFile *original = moves ? source_find(&overlay->set->files[BASE], diff->old_path) : NULL;
    const bool was_replaced = original && old && old != original && old->counterpart != original;
    old = original && (diff->is_copy || !old || was_replaced) ? original : old;
    if (diff->old_path.data && !old) {
        return FAIL(error, "the diff does not apply to the base: it has no file %s",
                    text_printable(arena, diff->old_path).data);
    }
    if (!diff->old_path.data && current_version(overlay, diff->new_path)) {
        return FAIL(error, "the diff does not apply to the base: %s is there already",
                    text_printable(arena, diff->new_path).data);
    }
    if (old && !diff->is_copy && !was_replaced) {
        map_add(arena, &overlay->removed, diff->old_path);
        map_put(arena, &overlay->written, diff->old_path, NULL);
    }
    if (!diff->new_path.data) {
        return true;
    }
    SourceFile *new = source_new_file(arena, diff->new_path, FILE_REGULAR);
    new->counterpart = moves ? NULL : source_find(&overlay->set->files[BASE], diff->new_path);
    map_put(arena, &overlay->written, new->path, new);
    VEC_PUSH(arena, &overlay->versions, new);
    overlay->bytes_made += old ? old->bytes.length : 0;
    if (overlay->bytes_made > (size_t)LIMIT_DIFF_MIB << 20U) {
        return FAIL(error, "%s: the files that the diff changes pass the limit of %d MiB in all",
                    text_printable(arena, new->path).data, LIMIT_DIFF_MIB);
    }
    return make_version(arena, diff, old, new, error);
}

bool diff_apply_all(ChangeSet *set, const FileDiffs *diffs, Error *error) {
    SourceFiles sources = {0};
    Map seen = {0};
    VEC_EACH (diff, diffs) {
        SourceFile *old = source_find(&set->files[BASE], diff->old_path);
        if (old && map_add(set->arena, &seen, old->path)) {
            VEC_PUSH(set->arena, &sources, old);
        }
    }
    if (!source_load(set, &sources, false, error)) {
        return false;
    }
    Overlay overlay = {.set = set};
    VEC_EACH (diff, diffs) {
        if (!apply_one(&overlay, diff, error)) {
            return false;
        }
    }
    const SourceFiles *const lists[] = {&set->files[BASE], &overlay.versions};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        VEC_EACH (file, lists[i]) {
            if (current_version(&overlay, (*file)->path) == *file) {
                VEC_PUSH(set->arena, &set->files[HEAD], *file);
            }
        }
    }
    return true;
}
