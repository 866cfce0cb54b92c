/* What git prints: listings, and the output of cat-file --batch. "|" stands for NUL, so that inputs are text.
 */
#include "source/git_output.h"
#include "tests/fuzz/fuzz.h"

enum { BLOBS = 3 };

static void read_listing(Arena *arena, GitListing listing, Str output) {
    GitRecords records = {0};
    Error error = {0};
    REQUIRE(git_parse_records(arena, listing, output, &records, &error) != error.failed);
    VEC_EACH (record, &records) {
        const Str path = str_concat(arena, STR("/"), str_concat(arena, record->path, STR("/")));
        REQUIRE(!str_contains(path, STR("/../")) && !str_contains(path, STR("//")) &&
                !str_contains(path, STR("/.git/")) && strlen(path.data) == path.length);
    }
}

static BatchReader read_batch(Arena *arena, Str output, size_t piece) {
    SourceFile **files = ARENA_ARRAY(arena, SourceFile *, BLOBS);
    for (size_t i = 0; i < BLOBS; i++) {
        files[i] = ARENA_NEW(arena, SourceFile);
    }
    BatchReader reader = {.arena = arena, .files = files, .count = BLOBS};
    for (size_t at = 0; at < output.length; at += piece) {
        batch_reader_feed(&reader, str_slice(output, at, at + piece));
    }
    return reader;
}

static void fuzz(Arena *arena, Str input) {
    char *bytes = arena_copy(arena, input.data, input.length);
    for (size_t i = 0; i < input.length; i++) {
        bytes[i] = (char)(bytes[i] == '|' ? '\0' : bytes[i]);
    }
    const Str output = {bytes, input.length};
    for (GitListing listing = GIT_TREE; listing <= GIT_NAMES; listing++) {
        read_listing(arena, listing, output);
    }
    // A pipe may cut the output anywhere.
    const BatchReader whole = read_batch(arena, output, output.length);
    const BatchReader cut = read_batch(arena, output, 1 + output.length % 7);
    REQUIRE(whole.done == cut.done && whole.failed == cut.failed && whole.done <= BLOBS);
    for (size_t i = 0; i < whole.done; i++) {
        REQUIRE(str_equal(whole.files[i]->bytes, cut.files[i]->bytes));
        REQUIRE(str_contains(output, whole.files[i]->bytes));
    }
}
