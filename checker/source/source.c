#include "source/source.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "source/folders.h"
#include "source/git.h"
#include "source/moves.h"
#include "source/snapshots.h"
#include "support/disk.h"
#include "support/limits.h"
#include "support/path.h"
#include "support/pool.h"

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

void source_refuse_size(Arena *arena, SourceFile *file) {
    file->loaded = file->past_limit = true;
    file->problem = str_format(arena, "larger than the limit of %d MiB", LIMIT_FILE_MIB);
}

void source_read(const ChangeSet *set, Arena *arena, SourceFile *file) {
    if (file->loaded) {
        return;
    }
    file->loaded = true;
    const int folder = set->folders[file->in[HEAD] ? HEAD : BASE];
    const int failure = disk_read_beneath(arena, folder, file->path, LIMIT_FILE_BYTES, &file->bytes);
    if (failure == EFBIG) {
        source_refuse_size(arena, file);
    } else if (failure) {
        file->problem = failure == EINVAL ? STR("not a regular file")
                                          : str_format(arena, "cannot be read: %s", strerror(failure));
    }
}

typedef struct DiskJob {
    const ChangeSet *set;
    SourceFiles files;
} DiskJob;

static bool read_one(void *context, size_t item, Worker *worker) {
    const DiskJob *job = context;
    source_read(job->set, &worker->arena, job->files.items[item]);
    return true;
}

bool source_load(ChangeSet *set, const SourceFiles *files, bool leave_disk, Error *error) {
    enum { FILES_WORTH_A_THREAD = 64 };
    SourceFiles blobs = {0};
    DiskJob job = {.set = set};
    VEC_EACH (item, files) {
        SourceFile *file = *item;
        if (file->loaded) {
            continue;
        }
        if (file->kind != FILE_REGULAR) {
            file->loaded = true;
            file->problem = file->kind == FILE_SYMLINK ? STR("a symbolic link") : STR("a submodule");
        } else if (!file->on_disk) {
            VEC_PUSH(set->arena, &blobs, file);
        } else if (!leave_disk) {
            VEC_PUSH(set->arena, &job.files, file);
        }
    }
    const size_t jobs = job.files.count < FILES_WORTH_A_THREAD ? 1 : set->jobs;
    return git_read_blobs(set, &blobs, error) &&
           pool_run(set->arena, jobs, job.files.count, read_one, &job, error);
}

/* Calls `visit` for each path that has a different object in the two snapshots. */
static void for_each_rewritten(ChangeSet *set,
                               void (*visit)(ChangeSet *, SourceFile **, SourceFile *, SourceFiles *),
                               SourceFiles *collected) {
    const SourceFiles *base = &set->files[BASE];
    const SourceFiles *head = &set->files[HEAD];
    for (size_t i = 0, j = 0; i < base->count && j < head->count;) {
        const int order =
            base->items[i] == head->items[j] ? 0 : compare_paths(&base->items[i], &head->items[j]);
        if (order == 0 && base->items[i] != head->items[j]) {
            visit(set, &base->items[i], head->items[j], collected);
        }
        i += order <= 0;
        j += order >= 0;
    }
}

static bool same_object(const SourceFile *old, const SourceFile *new) {
    return old->kind == new->kind && old->object.data &&str_equal(old->object, new->object);
}

static void collect_for_comparing(ChangeSet *set, SourceFile **old, SourceFile *new, SourceFiles *unsure) {
    if (path_is_yaml(new->path) && !same_object(*old, new)) {
        VEC_PUSH(set->arena, unsure, *old);
        VEC_PUSH(set->arena, unsure, new);
    }
}

static void share_or_pair(ChangeSet *set, SourceFile **old, SourceFile *new, SourceFiles *unused) {
    (void)set;
    (void)unused;
    const bool same_bytes = (*old)->bytes.data && new->bytes.data &&str_equal((*old)->bytes, new->bytes);
    const bool same_kind_of_link = new->kind != FILE_REGULAR && (*old)->kind == new->kind;
    if (!path_is_yaml(new->path) || same_object(*old, new) || same_bytes || same_kind_of_link) {
        *old = new;
        new->in[BASE] = true;
    }
    (*old)->counterpart = new;
    new->counterpart = *old;
}

static void mark_revisions(ChangeSet *set) {
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        source_sort(&set->files[revision]);
        VEC_EACH (item, &set->files[revision]) {
            (*item)->in[revision] = true;
            (*item)->counterpart = (*item)->in[!revision] ? *item : NULL;
        }
    }
}

bool source_open(ChangeSet *set, Arena *arena, const ChangeSpec *spec, Error *error) {
    *set = (ChangeSet){
        .arena = arena, .jobs = spec->jobs, .folders = {-1, -1}, .is_audit = spec->kind == CHANGE_ALL};
    if (!(spec->kind == CHANGE_FOLDERS ? folders_list(set, spec, error) : snapshots_list(set, spec, error))) {
        return false;
    }
    mark_revisions(set);
    SourceFiles unsure = {0};
    for_each_rewritten(set, collect_for_comparing, &unsure);
    if (!source_load(set, &unsure, false, error)) {
        return false;
    }
    for_each_rewritten(set, share_or_pair, NULL);
    return moves_detect(set, error);
}

void source_close(ChangeSet *set) {
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        if (set->arena && set->folders[revision] >= 0) {
            close(set->folders[revision]);
            set->folders[revision] = -1;
        }
    }
}
