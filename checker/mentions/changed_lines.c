#include "mentions/changed_lines.h"

#include "support/map.h"
#include "support/text.h"

/* A longer run of added lines is a rewrite. */
enum { MOST_CANDIDATES = 40 };

static StrList lines_of(Arena *arena, Str text) {
    StrList lines = {0};
    for (size_t start = 0; start < text.length; start = text_next_line(text, start)) {
        const Str line = str_trim(str_slice(text, start, text_line_end(text, start)));
        if (line.length) {
            VEC_PUSH(arena, &lines, line);
        }
    }
    return lines;
}

static size_t shared_ends(Str left, Str right) {
    const size_t most = left.length < right.length ? left.length : right.length;
    size_t start = 0;
    size_t end = 0;
    while (start < most && left.data[start] == right.data[start]) {
        start++;
    }
    while (start + end < most && left.data[left.length - 1 - end] == right.data[right.length - 1 - end]) {
        end++;
    }
    return start + end;
}

static Str successor_of(Str line, const StrList *added) {
    Str best = STR_NONE;
    size_t most_shared = line.length / 2;
    for (size_t i = 0; added->count <= MOST_CANDIDATES && i < added->count; i++) {
        const size_t shared = shared_ends(line, added->items[i]);
        if (shared > most_shared) {
            best = added->items[i];
            most_shared = shared;
        }
    }
    return best;
}

static void pair_run(Arena *arena, StrList *removed, StrList *added, ChangedLines *changed) {
    for (size_t i = 0; i < removed->count; i++) {
        const Str line = removed->items[i];
        const Str new = removed->count == added->count ? added->items[i] : successor_of(line, added);
        VEC_PUSH(arena, changed, (ChangedLine){line, new});
    }
    removed->count = added->count = 0;
}

/* Drops the lines that both start and end with. */
static void trim_equal_ends(StrList *old, StrList *new) {
    while (old->count && new->count && str_equal(old->items[0], new->items[0])) {
        *old = (StrList){old->items + 1, old->count - 1, 0};
        *new = (StrList){new->items + 1, new->count - 1, 0};
    }
    while (old->count && new->count && str_equal(old->items[old->count - 1], new->items[new->count - 1])) {
        old->count--;
        new->count--;
    }
}

ChangedLines changed_lines(Arena *arena, Str old_text, Str new_text) {
    StrList old = lines_of(arena, old_text);
    StrList new = lines_of(arena, new_text);
    trim_equal_ends(&old, &new);
    Map surplus = {0}; /* how much more often the old text has a line */
    VEC_EACH (line, &old) {
        ++*MAP_ENSURE(arena, &surplus, *line, long);
    }
    VEC_EACH (line, &new) {
        --*MAP_ENSURE(arena, &surplus, *line, long);
    }
    ChangedLines changed = {0};
    StrList removed = {0};
    StrList added = {0};
    for (size_t i = 0, j = 0; i < old.count || j < new.count;) {
        const bool differ = i == old.count || j == new.count || !str_equal(old.items[i], new.items[j]);
        long *old_surplus = differ && i < old.count ? map_get(&surplus, old.items[i]) : NULL;
        long *new_surplus = differ && j < new.count ? map_get(&surplus, new.items[j]) : NULL;
        if (old_surplus && *old_surplus > 0) {
            --*old_surplus;
            VEC_PUSH(arena, &removed, old.items[i++]);
        } else if (new_surplus && *new_surplus < 0) {
            ++*new_surplus;
            VEC_PUSH(arena, &added, new.items[j++]);
        } else {
            pair_run(arena, &removed, &added, &changed);
            i += i < old.count;
            j += j < new.count;
        }
    }
    pair_run(arena, &removed, &added, &changed);
    return changed;
}
