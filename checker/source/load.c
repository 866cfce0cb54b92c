#include "source/load.h"

#include <errno.h>

#include "source/git.h"
#include "support/disk.h"
#include "support/limits.h"
#include "support/pool.h"

void source_read(const ChangeSet *set, Arena *arena, SourceFile *file) {
    if (file->loaded) {
        return;
    }
    file->loaded = true;
    const int failure =
        disk_read_beneath(arena, source_folder(set, file), file->path, LIMIT_FILE_BYTES, &file->bytes);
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

Str source_link_target(ChangeSet *set, const SourceFile *file) {
    SourceFile *link = source_find(&set->files[file->in[HEAD] ? HEAD : BASE], file->path);
    if (!link || link->kind != FILE_SYMLINK) {
        return STR_NONE;
    }
    if (!link->link_target.data && link->on_disk) {
        link->link_target = disk_read_link(set->arena, source_folder(set, link), link->path);
    }
    // git stores a link as a blob that holds its target. Without core.symlinks, the disk has no link either.
    if (!link->link_target.data && link->object.data) {
        SourceFile *blob = &(SourceFile){.path = link->path, .object = link->object};
        git_read_blobs(set, &(SourceFiles){&blob, 1, 1}, &(Error){0});
        link->link_target = blob->bytes;
    }
    return link->link_target;
}
