#include "source/change.h"

#include <stdlib.h>

#include "support/limits.h"
#include "support/path.h"

SourceFile *source_new_file(Arena *arena, Str path, FileKind kind) {
    SourceFile *file = ARENA_NEW(arena, SourceFile);
    file->path = str_copy(arena, path);
    file->kind = kind;
    return file;
}

static int compare_paths(const void *left, const void *right) {
    return str_compare((*(SourceFile *const *)left)->path, (*(SourceFile *const *)right)->path);
}

/* git lists in order, and a few changed files are added at the end. So only those are sorted, and merged in.
 */
void source_sort(SourceFiles *files) {
    size_t ordered = 1;
    while (ordered < files->count && compare_paths(&files->items[ordered - 1], &files->items[ordered]) <= 0) {
        ordered++;
    }
    if (ordered >= files->count) {
        return;
    }
    Arena scratch = {0};
    SourceFiles rest = {.count = files->count - ordered};
    rest.items = (SourceFile **)arena_copy(&scratch, (const void *)&files->items[ordered],
                                           rest.count * sizeof(SourceFile *));
    VEC_SORT(&rest, compare_paths);
    while (rest.count) {
        SourceFile **last = &files->items[ordered + rest.count - 1];
        if (ordered && compare_paths(&files->items[ordered - 1], &rest.items[rest.count - 1]) > 0) {
            *last = files->items[--ordered];
        } else {
            *last = rest.items[--rest.count];
        }
    }
    arena_free(&scratch);
}

SourceFile *source_find(const SourceFiles *files, Str path) {
    const SourceFile *wanted = &(SourceFile){.path = path};
    SourceFile *const *found =
        files->count ? bsearch(&wanted, files->items, files->count, sizeof(SourceFile *), compare_paths)
                     : NULL;
    return found ? *found : NULL;
}

bool source_has_folder(const SourceFiles *files, Arena *arena, Str folder) {
    const Str prefix = str_concat(arena, folder, STR("/"));
    size_t low = 0;
    for (size_t high = files->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (str_compare(files->items[middle]->path, prefix) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < files->count && str_starts(files->items[low]->path, prefix);
}

bool source_is_read(const ChangeSet *set, Str path) {
    return globs_match(&set->read_files, path);
}

void source_refuse_size(Arena *arena, SourceFile *file) {
    file->loaded = file->past_limit = true;
    file->problem = str_format(arena, "larger than the limit of %d MiB", LIMIT_FILE_MIB);
}

void source_pair_moved(ChangeSet *set, const Intents *intents) {
    VEC_EACH (intent, intents) {
        SourceFile *old = intent->kind == INTENT_MOVED || intent->kind == INTENT_SPLIT
                              ? source_find(&set->files[BASE], intent->path)
                              : NULL;
        SourceFile *new = old ? source_find(&set->files[HEAD], intent->new_text) : NULL;
        if (new) {
            old->counterpart = new;
            new->counterpart = old;
        }
    }
}
