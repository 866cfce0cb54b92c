#include "commands/splices.h"

Str splices_apply(Arena *arena, const Splices *splices, Str original) {
    Buf text = {.arena = arena};
    buf_reserve(&text, original.length);
    size_t done = 0;
    VEC_EACH (splice, splices) {
        buf_add(&text, str_slice(original, done, splice->range.start));
        buf_add(&text, splice->text);
        done = splice->range.end;
    }
    buf_add(&text, str_skip(original, done));
    return buf_str(&text);
}

bool splices_add(Arena *arena, Splices *splices, Splice splice) {
    size_t position = splices->count;
    while (position && splices->items[position - 1].range.end > splice.range.start) {
        if (splices->items[--position].range.start < splice.range.end) {
            return false;
        }
    }
    VEC_PUSH(arena, splices, splice);
    memmove(&splices->items[position + 1], &splices->items[position],
            (splices->count - 1 - position) * sizeof splice);
    splices->items[position] = splice;
    return true;
}

/* A walk along the edited text. `original` and `edited` are the same place, just past the last splice. */
typedef struct Cursor {
    const Splices *splices;
    size_t next, original, edited;
} Cursor;

/* Where the next splice's text stands in the edited text. There must be one. */
static Span next_span(const Cursor *cursor) {
    const Splice *splice = &cursor->splices->items[cursor->next];
    const size_t start = cursor->edited + (splice->range.start - cursor->original);
    return (Span){start, start + splice->text.length};
}

static bool has_next(const Cursor *cursor) {
    return cursor->next < cursor->splices->count;
}

static Splice advance(Cursor *cursor) {
    cursor->edited = next_span(cursor).end;
    cursor->original = cursor->splices->items[cursor->next].range.end;
    return cursor->splices->items[cursor->next++];
}

static size_t original_offset(const Cursor *cursor, size_t edited) {
    return cursor->original + (edited - cursor->edited);
}

size_t splices_original_offset(const Splices *splices, size_t offset) {
    Cursor cursor = {.splices = splices};
    while (has_next(&cursor) && next_span(&cursor).end <= offset) {
        advance(&cursor);
    }
    return has_next(&cursor) && next_span(&cursor).start <= offset ? splices->items[cursor.next].range.start
                                                                   : original_offset(&cursor, offset);
}

static void compose_one(Arena *arena, Splices *splices, Splice later) {
    Splices composed = {0};
    Cursor cursor = {.splices = splices};
    while (has_next(&cursor) && next_span(&cursor).end <= later.range.start) {
        VEC_PUSH(arena, &composed, advance(&cursor));
    }
    Splice merged = {{original_offset(&cursor, later.range.start), 0}, later.text};
    while (has_next(&cursor) && next_span(&cursor).start < later.range.end) {
        const Span span = next_span(&cursor);
        const Splice earlier = advance(&cursor);
        if (span.start < later.range.start) {
            merged.range.start = earlier.range.start;
            merged.text =
                str_concat(arena, str_slice(earlier.text, 0, later.range.start - span.start), merged.text);
        }
        if (later.range.end < span.end) {
            merged.text =
                str_concat(arena, merged.text, str_skip(earlier.text, later.range.end - span.start));
            later.range.end = span.end;
        }
    }
    merged.range.end = original_offset(&cursor, later.range.end);
    VEC_PUSH(arena, &composed, merged);
    while (has_next(&cursor)) {
        VEC_PUSH(arena, &composed, advance(&cursor));
    }
    *splices = composed;
}

void splices_compose(Arena *arena, Splices *splices, const Splices *later) {
    if (!splices->count) {
        VEC_EACH (splice, later) {
            VEC_PUSH(arena, splices, *splice);
        }
        return;
    }
    // From the end, so that the ranges still to come stay true.
    for (size_t i = later->count; i > 0; i--) {
        compose_one(arena, splices, later->items[i - 1]);
    }
}

static bool continues_character(Str text, size_t offset) {
    return offset < text.length && ((unsigned char)text.data[offset] & 0xC0U) == 0x80U;
}

Splice splice_between(Str before, Str after) {
    const size_t shorter = before.length < after.length ? before.length : after.length;
    size_t start = 0;
    while (start < shorter && before.data[start] == after.data[start]) {
        start++;
    }
    while (start && continues_character(before, start)) {
        start--;
    }
    size_t kept = 0;
    while (start + kept < shorter &&
           before.data[before.length - 1 - kept] == after.data[after.length - 1 - kept]) {
        kept++;
    }
    while (continues_character(before, before.length - kept)) {
        kept--;
    }
    return (Splice){{start, before.length - kept}, str_slice(after, start, after.length - kept)};
}
