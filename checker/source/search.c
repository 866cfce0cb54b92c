#include "source/search.h"

#include <errno.h>

#include "source/git.h"
#include "support/disk.h"
#include "support/pool.h"

enum { FILES_WORTH_A_THREAD = 64, BLOBS_AT_A_TIME = 2000 };

/* What the disk says about whether a file's blob is worth reading. */
typedef enum BlobHint { BLOB_UNWANTED, BLOB_SMALL, BLOB_OF_UNKNOWN_SIZE } BlobHint;

typedef struct Search {
    ChangeSet *set;
    const SourceFiles *files;
    const ContentTest *test;
    bool *passes;    /* parallel to the files */
    BlobHint *hints; /* parallel to the files */
} Search;

static bool keep_if_passing(const ContentTest *test, Arena *arena, Arena *scratch, SourceFile *file,
                            Str bytes) {
    if (!bytes.data || bytes.length > test->most_bytes || bytes_are_binary(bytes) ||
        !test->passes(test->context, scratch, bytes)) {
        return false;
    }
    file->bytes = str_copy(arena, bytes);
    file->loaded = true;
    return true;
}

/* A file that is not on disk may have another version there, which is hardly of another kind or size. */
static bool look_on_disk(void *context, size_t item, Worker *worker) {
    const Search *search = context;
    SourceFile *file = search->files->items[item];
    const ContentTest *test = search->test;
    if (file->loaded || file->kind != FILE_REGULAR) {
        search->passes[item] = file->bytes.data && test->passes(test->context, &worker->scratch, file->bytes);
        return true;
    }
    const int folder = file->on_disk ? source_folder(search->set, file) : search->set->folders[HEAD];
    Str bytes = STR_NONE;
    const int failure =
        folder < 0 ? ENOENT
                   : disk_read_text_beneath(&worker->scratch, folder, file->path, test->most_bytes, &bytes);
    if (file->on_disk) {
        search->passes[item] = keep_if_passing(test, &worker->arena, &worker->scratch, file, bytes);
    } else if (failure != EILSEQ) {
        search->hints[item] = failure ? BLOB_OF_UNKNOWN_SIZE : BLOB_SMALL;
    }
    return true;
}

static SourceFiles small_blobs(const Search *search, Arena *scratch) {
    SourceFiles small = {0};
    SourceFiles unsure = {0};
    for (size_t i = 0; i < search->files->count; i++) {
        if (search->hints[i] != BLOB_UNWANTED) {
            SourceFiles *list = search->hints[i] == BLOB_SMALL ? &small : &unsure;
            VEC_PUSH(scratch, list, search->files->items[i]);
        }
    }
    const size_t *sizes = git_blob_sizes(scratch, search->set->repository, &unsure);
    for (size_t i = 0; i < unsure.count; i++) {
        if (sizes[i] <= search->test->most_bytes) {
            VEC_PUSH(scratch, &small, unsure.items[i]);
        }
    }
    return small;
}

/* It reads copies, so that the memory of the blobs without the text is freed. */
static void look_in_blobs(const Search *search, SourceFile *const *files, size_t count) {
    Arena scratch = {0};
    ChangeSet reading = *search->set;
    reading.arena = &scratch;
    SourceFiles copies = {0};
    for (size_t i = 0; i < count; i++) {
        VEC_PUSH(&scratch, &copies, arena_copy(&scratch, files[i], sizeof *files[i]));
    }
    git_read_blobs(&reading, &copies, &(Error){0});
    for (size_t i = 0; i < copies.count; i++) {
        keep_if_passing(search->test, search->set->arena, &scratch, files[i], copies.items[i]->bytes);
    }
    arena_free(&scratch);
}

SourceFiles source_search_with(ChangeSet *set, const SourceFiles *files, const ContentTest *test) {
    SourceFiles found = {0};
    if (!files->count) {
        return found;
    }
    Arena scratch = {0};
    Search search = {set, files, test, ARENA_ARRAY(&scratch, bool, files->count),
                     ARENA_ARRAY(&scratch, BlobHint, files->count)};
    const size_t jobs = files->count < FILES_WORTH_A_THREAD ? 1 : set->jobs;
    pool_run(set->arena, jobs, files->count, look_on_disk, &search, &(Error){0});
    const SourceFiles blobs = small_blobs(&search, &scratch);
    for (size_t first = 0; first < blobs.count; first += BLOBS_AT_A_TIME) {
        const size_t left = blobs.count - first;
        look_in_blobs(&search, blobs.items + first, left < BLOBS_AT_A_TIME ? left : BLOBS_AT_A_TIME);
    }
    for (size_t i = 0; i < files->count; i++) {
        if (search.passes[i] || (search.hints[i] != BLOB_UNWANTED && files->items[i]->loaded)) {
            VEC_PUSH(set->arena, &found, files->items[i]);
        }
    }
    arena_free(&scratch);
    return found;
}

static bool holds_text(const void *text, Arena *scratch, Str bytes) {
    (void)scratch;
    return str_contains(bytes, *(const Str *)text);
}

SourceFiles source_search(ChangeSet *set, const SourceFiles *files, Str text) {
    return source_search_with(set, files, &(ContentTest){holds_text, &text, SEARCH_MOST_BYTES});
}

SourceFiles source_search_changed(ChangeSet *set, Str text) {
    SourceFiles changed = {0};
    VEC_EACH (file, &set->files[HEAD]) {
        if (!source_is_shared(*file) && (*file)->counterpart) {
            VEC_PUSH(set->arena, &changed, *file);
        }
    }
    const SourceFiles in_head = source_search(set, &changed, text);
    SourceFiles counterparts = {0};
    VEC_EACH (file, &in_head) {
        VEC_PUSH(set->arena, &counterparts, (*file)->counterpart);
    }
    SourceFiles in_both = source_search(set, &counterparts, text);
    VEC_EACH (file, &in_both) {
        *file = (*file)->counterpart;
    }
    return in_both;
}
