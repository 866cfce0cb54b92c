#include "source/recoverable.h"

#include "source/git.h"
#include "source/load.h"

Str source_indexed_bytes(ChangeSet *set, const SourceFile *file) {
    const char *name = str_format(set->arena, ":0:%s", file->path.data).data;
    Str bytes = STR_NONE;
    GitCall call;
    Error absent = {0};
    const bool is_there =
        set->repository &&
        git_start(&call, set->repository, GIT_ARGUMENTS("cat-file", "--filters", name), &absent) &&
        git_finish(&call, set->arena, &bytes, &absent);
    return !is_there ? STR_NONE : bytes.data ? bytes : STR("");
}

/* A file without an object is untracked or modified, or only has a new time stamp. */
bool source_is_recoverable(ChangeSet *set, SourceFile *file) {
    if (file->object.data) {
        return true;
    }
    source_load(set, &(SourceFiles){&file, 1, 1}, false, &(Error){0});
    const Str own = file->kind == FILE_SYMLINK ? source_link_target(set, file) : file->bytes;
    const Str indexed = source_indexed_bytes(set, file);
    return own.data && indexed.data && str_equal(own, indexed);
}
