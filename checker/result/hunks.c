#include "result/hunks.h"

enum { CONTEXT_LINES = 3 };

/* Whole lines of the old and the new bytes that stand for each other. */
typedef struct ChangedLines {
    Span old, new;
} ChangedLines;

typedef VEC(ChangedLines) Regions;

/* git ends lines at LF alone. */
static size_t line_start(Str bytes, size_t offset) {
    while (offset > 0 && bytes.data[offset - 1] != '\n') {
        offset--;
    }
    return offset;
}

static size_t next_line(Str bytes, size_t offset) {
    const size_t end = str_find(bytes, STR("\n"), offset);
    return end == STR_NOT_FOUND ? bytes.length : end + 1;
}

static int compare_starts(const void *left, const void *right) {
    return ORDER_OF((*(Rewrite *const *)left)->range.start, (*(Rewrite *const *)right)->range.start);
}

static Regions regions_of(Arena *arena, Str old, Rewrites *rewrites) {
    Regions regions = {0};
    size_t added = 0;
    size_t removed = 0;
    VEC_SORT(rewrites, compare_starts);
    VEC_EACH (item, rewrites) {
        const Rewrite *edit = *item;
        if (!edit->replacement.data) {
            continue;
        }
        const size_t reached = regions.count ? regions.items[regions.count - 1].old.end : 0;
        const size_t start = edit->range.start < reached ? reached : line_start(old, edit->range.start);
        if (!regions.count || start > reached) {
            VEC_PUSH(arena, &regions, (ChangedLines){{start, start}, {start + added - removed, 0}});
        }
        ChangedLines *region = &regions.items[regions.count - 1];
        added += edit->replacement.length;
        removed += edit->range.end - edit->range.start;
        region->old.end =
            edit->range.end < region->old.end ? region->old.end : next_line(old, edit->range.end);
        region->new.end = region->old.end + added - removed;
    }
    return regions;
}

static void trim_equal_lines(const FilePatch *patch, ChangedLines *region) {
    while (region->old.start < region->old.end && region->new.start < region->new.end) {
        const Str old =
            str_slice(patch->old_bytes, region->old.start, next_line(patch->old_bytes, region->old.start));
        if (!str_equal(old, str_slice(patch->new_bytes, region->new.start,
                                      next_line(patch->new_bytes, region->new.start)))) {
            break;
        }
        region->old.start += old.length;
        region->new.start += old.length;
    }
    while (region->old.start < region->old.end && region->new.start < region->new.end) {
        const Str old =
            str_slice(patch->old_bytes, line_start(patch->old_bytes, region->old.end - 1), region->old.end);
        if (!str_equal(old, str_slice(patch->new_bytes, line_start(patch->new_bytes, region->new.end - 1),
                                      region->new.end))) {
            break;
        }
        region->old.end -= old.length;
        region->new.end -= old.length;
    }
}

static void add_lines(Arena *arena, Hunk *hunk, char marker, Str bytes, Span span) {
    for (size_t start = span.start; start < span.end; start = next_line(bytes, start)) {
        VEC_PUSH(arena, &hunk->lines, (PatchLine){marker, str_slice(bytes, start, next_line(bytes, start))});
        hunk->old_count += marker != '+';
        hunk->new_count += marker != '-';
    }
}

static size_t lines_back(Str bytes, size_t offset) {
    for (size_t i = 0; i < CONTEXT_LINES && offset > 0; i++) {
        offset = line_start(bytes, offset - 1);
    }
    return offset;
}

static size_t lines_on(Str bytes, size_t offset) {
    for (size_t i = 0; i < CONTEXT_LINES; i++) {
        offset = next_line(bytes, offset);
    }
    return offset;
}

static uint32_t count_breaks(Str bytes, Span span) {
    uint32_t count = 0;
    for (size_t i = span.start; i < span.end; i++) {
        count += bytes.data[i] == '\n';
    }
    return count;
}

static void add_hunks(Locator *locator, ModelFile *file, const Regions *regions, FilePatch *patch) {
    Arena *arena = locator->model->arena;
    const Str old = patch->old_bytes;
    const bool is_transcoded = file->syntax->tree.encoding != ENCODING_UTF8;
    Hunk previous = {.old_start = 1, .new_start = 1};
    size_t done = 0;
    for (size_t i = 0; i < regions->count;) {
        const size_t start = lines_back(old, regions->items[i].old.start);
        const uint32_t skipped = count_breaks(old, (Span){done, start});
        Hunk hunk = {.old_start = previous.old_start + previous.old_count + skipped,
                     .new_start = previous.new_start + previous.new_count + skipped};
        done = start;
        do {
            add_lines(arena, &hunk, ' ', old, (Span){done, regions->items[i].old.start});
            add_lines(arena, &hunk, '-', old, regions->items[i].old);
            add_lines(arena, &hunk, '+', patch->new_bytes, regions->items[i].new);
            done = regions->items[i++].old.end;
        } while (i < regions->count && lines_back(old, regions->items[i].old.start) <= lines_on(old, done));
        add_lines(arena, &hunk, ' ', old, (Span){done, lines_on(old, done)});
        done = lines_on(old, done);
        hunk.sensitive =
            span_is_sensitive(locator, file, is_transcoded ? (Span){0, SIZE_MAX} : (Span){start, done});
        VEC_PUSH(arena, &patch->hunks, hunk);
        previous = hunk;
    }
}

FilePatch file_patch(Locator *locator, const EditedFile *edited, Rewrites rewrites) {
    Arena *arena = locator->model->arena;
    const Str old = edited->file->source->bytes;
    const bool is_transcoded = edited->file->syntax->tree.encoding != ENCODING_UTF8;
    FilePatch patch = {.file = edited->file->source->path,
                       .old_bytes = old,
                       .new_bytes = edited->bytes,
                       .is_utf8 = !is_transcoded && encoding_repair(arena, old).data == old.data};
    ChangedLines whole = {{0, old.length}, {0, edited->bytes.length}};
    Regions regions = is_transcoded ? (Regions){&whole, 1, 1} : regions_of(arena, old, &rewrites);
    VEC_EACH (region, &regions) {
        trim_equal_lines(&patch, region);
    }
    add_hunks(locator, edited->file, &regions, &patch);
    return patch;
}
