/* Diffs, parsed and applied to a small base. */
#include "source/diff_apply.h"
#include "tests/fuzz/fuzz.h"

static void add_base_file(ChangeSet *set, const char *path, const char *text) {
    SourceFile *file = source_new_file(set->arena, str_from(path), FILE_REGULAR);
    file->bytes = str_from(text);
    file->loaded = true;
    VEC_PUSH(set->arena, &set->files[BASE], file);
}

static void require_sound_snapshot(Arena *arena, SourceFiles *files) {
    source_sort(files);
    VEC_EACH (item, files) {
        const SourceFile *file = *item;
        const Str path = str_concat(arena, STR("/"), str_concat(arena, file->path, STR("/")));
        REQUIRE(!str_contains(path, STR("/../")) && !str_contains(path, STR("//")) &&
                !str_contains(path, STR("/.git/")) && strlen(path.data) == path.length);
        REQUIRE(item == files->items || !str_equal(item[-1]->path, file->path));
        REQUIRE(file->loaded && (file->bytes.data || file->problem.data));
    }
}

/* The hunks account for every byte by which a file grows or shrinks. */
static void require_size_adds_up(Arena *arena, const FileDiff *diff, Str old) {
    Str new;
    size_t expected = old.length;
    VEC_EACH (hunk, &diff->hunks) {
        expected += hunk->new_text.length - hunk->old_text.length;
    }
    REQUIRE(!diff_apply(arena, diff, old, &new, &(Error){0}) || new.length == expected);
}

static void fuzz(Arena *arena, Str input) {
    ChangeSet set = {.arena = arena, .jobs = 1, .folders = {-1, -1}};
    add_base_file(&set, "a b.yaml", "x: 1");
    add_base_file(&set, "a.yaml", "a: 1\nb: 2\nc: 3\nb: 2\n");
    add_base_file(&set, "d/\xC3\xA9.yaml", "x: 1\r\n");
    FileDiffs diffs = {0};
    Error error = {0};
    const bool applied =
        diff_parse(arena, STR("input"), input, &diffs, &error) && diff_apply_all(&set, &diffs, &error);
    REQUIRE(applied != error.failed);
    require_sound_snapshot(arena, &set.files[HEAD]);
    VEC_EACH (diff, &diffs) {
        require_size_adds_up(arena, diff, set.files[BASE].items[1]->bytes);
    }
}
