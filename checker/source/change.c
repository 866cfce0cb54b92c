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

void source_sort(SourceFiles *files) {
    for (size_t i = 1; i < files->count; i++) {
        if (str_compare(files->items[i - 1]->path, files->items[i]->path) > 0) {
            VEC_SORT(files, compare_paths);
            return;
        }
    }
}

SourceFile *source_find(const SourceFiles *files, Str path) {
    const SourceFile *wanted = &(SourceFile){.path = path};
    SourceFile *const *found =
        files->count ? bsearch(&wanted, files->items, files->count, sizeof(SourceFile *), compare_paths)
                     : NULL;
    return found ? *found : NULL;
}

bool source_is_read(const ChangeSet *set, Str path) {
    return globs_match(&set->read_files, path);
}

void source_refuse_size(Arena *arena, SourceFile *file) {
    file->loaded = file->past_limit = true;
    file->problem = str_format(arena, "larger than the limit of %d MiB", LIMIT_FILE_MIB);
}
