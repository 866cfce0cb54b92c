#include "source/snapshots.h"

#include <fcntl.h>
#include <sys/stat.h>

#include "source/diff_apply.h"
#include "source/folders.h"
#include "source/git.h"
#include "support/disk.h"
#include "support/limits.h"
#include "support/map.h"
#include "support/path.h"
#include "support/text.h"

static SourceFile *new_version(ChangeSet *set, Str path, const GitVersion *version) {
    SourceFile *file = source_new_file(set->arena, path, version->kind);
    file->object = version->object;
    return file;
}

static bool read_records(ChangeSet *set, const char *const *arguments, GitListing listing,
                         GitRecords *records, Error *error) {
    GitCall call;
    return git_start(&call, set->repository, arguments, error) &&
           git_finish_records(&call, set->arena, listing, records, error);
}

static bool list_commit(ChangeSet *set, Revision revision, const char *commit, Error *error) {
    GitRecords records = {0};
    if (commit && !read_records(set, GIT_ARGUMENTS("ls-tree", "-r", "-z", "--full-tree", commit), GIT_TREE,
                                &records, error)) {
        return false;
    }
    VEC_EACH (record, &records) {
        VEC_PUSH(set->arena, &set->files[revision], new_version(set, record->path, &record->new));
    }
    source_sort(&set->files[revision]);
    return true;
}

/* What git says about the index and the work tree. */
typedef struct Status {
    GitRecords index;
    GitRecords changes;  /* from the base to the index */
    GitRecords modified; /* from the index to the work tree */
    GitRecords untracked;
} Status;

static bool is_relevant(const GitRecords *records) {
    VEC_EACH (record, records) {
        if (path_is_yaml(record->path) || !record->new.exists ||
            (record->old.exists && record->old.kind != record->new.kind)) {
            return true;
        }
    }
    return false;
}

/* `diff-files` trusts time stamps and is quick. `diff` also compares contents, which a refusal to write
 * must rest on. */
static const char *const *modified_command(const ChangeSpec *spec) {
    static const char *const QUICK[] = {"diff-files",          "--raw", "-z", "--no-renames",
                                        "--ignore-submodules", NULL};
    static const char *const EXACT[] = {"-c",
                                        "diff.autoRefreshIndex=true",
                                        "diff",
                                        "--raw",
                                        "-z",
                                        "--no-renames",
                                        "--no-ext-diff",
                                        "--no-relative",
                                        "--ignore-submodules",
                                        NULL};
    return spec->kind == CHANGE_STAGED && spec->for_writing ? EXACT : QUICK;
}

static bool read_status(ChangeSet *set, const ChangeSpec *spec, const char *base, Status *status,
                        Error *error) {
    const bool staged = spec->kind == CHANGE_STAGED;
    if (base &&
        !read_records(set,
                      GIT_ARGUMENTS("diff-index", "--cached", "--raw", "-z", "--no-renames",
                                    "--ita-invisible-in-index", "--ignore-submodules=none", base, "--"),
                      GIT_RAW_DIFF, &status->changes, error)) {
        return false;
    }
    set->is_irrelevant = staged && base && !is_relevant(&status->changes);
    if (set->is_irrelevant) {
        return true;
    }
    GitCall modified = {0};
    GitCall untracked = {0};
    const bool worked =
        git_start(&modified, set->repository, modified_command(spec), error) &&
        (staged || git_start(&untracked, set->repository,
                             GIT_ARGUMENTS("ls-files", "-z", "--others", "--exclude-standard"), error)) &&
        read_records(set, GIT_ARGUMENTS("ls-files", "-z", "--stage", "-v"), GIT_INDEX, &status->index,
                     error) &&
        git_finish_records(&modified, set->arena, GIT_RAW_DIFF, &status->modified, error) &&
        (staged || git_finish_records(&untracked, set->arena, GIT_NAMES, &status->untracked, error));
    git_abandon(&modified);
    git_abandon(&untracked);
    if (worked && !staged && base) {
        set->is_irrelevant = !is_relevant(&status->changes) && !is_relevant(&status->modified) &&
                             !is_relevant(&status->untracked);
    }
    return worked;
}

static Map index_by_path(Arena *arena, const GitRecords *records) {
    Map map = {0};
    VEC_EACH (record, records) {
        map_put(arena, &map, record->path, record);
    }
    return map;
}

/* Adds what stands at `path` in the work tree, if anything. */
static void add_from_disk(ChangeSet *set, Str path, FileKind kind) {
    SourceFile *file = source_new_file(set->arena, path, kind);
    struct stat status;
    if (fstatat(set->folders[HEAD], file->path.data, &status, AT_SYMLINK_NOFOLLOW) != 0 ||
        (S_ISDIR(status.st_mode) && kind != FILE_SUBMODULE)) {
        return;
    }
    file->kind = S_ISLNK(status.st_mode)   ? FILE_SYMLINK
                 : S_ISDIR(status.st_mode) ? FILE_SUBMODULE
                                           : FILE_REGULAR;
    file->on_disk = true;
    VEC_PUSH(set->arena, &set->files[HEAD], file);
}

/* `git add -N` enters an empty file. Once that is gone from the work tree, only the base can tell it from a
 * real one. */
static bool is_only_intended(ChangeSet *set, const GitRecord *modified, const char *base_if_same) {
    if (!modified || modified->tag != 'D' || !base_if_same) {
        return modified && modified->tag == 'A';
    }
    const Str object = modified->old.object;
    const bool is_empty =
        str_starts(object, STR("e69de29bb2d1d643")) || str_starts(object, STR("473a0f4c3be8a936"));
    Str ignored;
    return is_empty &&
           !git_line(
               set->arena, set->repository,
               GIT_ARGUMENTS("rev-parse", "--verify", "--quiet",
                             str_format(set->arena, "%s:%.*s", base_if_same, STR_ARG(modified->path)).data),
               &ignored, &(Error){0});
}

/* A file that is the same in the index and on disk is read from disk, which is several times quicker. */
static void add_index_entry(ChangeSet *set, const ChangeSpec *spec, const GitRecord *entry,
                            const GitRecord *modified, const char *base_if_same) {
    SourceFile *file = new_version(set, entry->path, &entry->new);
    const bool staged = spec->kind == CHANGE_STAGED;
    const bool only_intended = is_only_intended(set, modified, base_if_same);
    if (base_if_same && !only_intended) {
        VEC_PUSH(set->arena, &set->files[BASE], file);
    }
    if (modified && !staged) {
        if (modified->new.exists || modified->unmerged) {
            add_from_disk(set, entry->path, entry->new.kind);
        }
    } else if (!only_intended) {
        file->on_disk = !modified && entry->tag == 'H';
        file->unstaged = modified != NULL;
        VEC_PUSH(set->arena, &set->files[HEAD], file);
    }
}

static bool list_index(ChangeSet *set, const ChangeSpec *spec, const char *base, Error *error) {
    Status status = {0};
    if (!read_status(set, spec, base, &status, error) || set->is_irrelevant) {
        return !error->failed;
    }
    const Map changes = index_by_path(set->arena, &status.changes);
    const Map modified = index_by_path(set->arena, &status.modified);
    VEC_EACH (entry, &status.index) {
        if (entry->unmerged && spec->kind == CHANGE_STAGED) {
            return FAIL(error, "%s has an unresolved merge conflict, so the index is not a snapshot yet",
                        text_printable(set->arena, entry->path).data);
        }
        if (entry == status.index.items || !str_equal(entry[-1].path, entry->path)) {
            add_index_entry(set, spec, entry, map_get(&modified, entry->path),
                            map_get(&changes, entry->path) ? NULL : base);
        }
    }
    VEC_EACH (change, &status.changes) {
        if (change->old.exists) {
            VEC_PUSH(set->arena, &set->files[BASE], new_version(set, change->path, &change->old));
        }
    }
    VEC_EACH (record, &status.untracked) {
        add_from_disk(set, record->path, record->new.kind);
    }
    return true;
}

static bool list_diff(ChangeSet *set, const ChangeSpec *spec, const char *base, Error *error) {
    Str text;
    FileDiffs diffs = {0};
    const Str name = strcmp(spec->diff, "-") == 0 ? STR("standard input") : str_from(spec->diff);
    return disk_read_named(set->arena, spec->diff, (size_t)LIMIT_DIFF_MIB << 20U, &text, error) &&
           diff_parse(set->arena, name, text, &diffs, error) && list_commit(set, BASE, base, error) &&
           diff_apply_all(set, &diffs, error);
}

static bool list_revisions(ChangeSet *set, const ChangeSpec *spec, const Repository *repository,
                           Error *error) {
    const char *named = git_commit(set->arena, repository, spec->base, error);
    const char *head =
        named ? git_commit(set->arena, repository, spec->head ? spec->head : "HEAD", error) : NULL;
    const char *base = head ? git_merge_base(set->arena, repository, named, head, error) : NULL;
    if (!base) {
        return false;
    }
    return spec->head ? list_commit(set, BASE, base, error) && list_commit(set, HEAD, head, error)
                      : list_index(set, spec, base, error);
}

bool snapshots_list(ChangeSet *set, const ChangeSpec *spec, Error *error) {
    Repository repository;
    Error no_repository = {0};
    if (!git_locate(set->arena, &repository, spec->kind == CHANGE_ALL ? &no_repository : error)) {
        const bool is_plain_folder = strstr(no_repository.message, "safe.directory") == NULL;
        return !error->failed && (is_plain_folder ? folders_list(set, &(ChangeSpec){.head = "."}, error)
                                                  : FAIL(error, "%s", no_repository.message));
    }
    set->repository = repository.root;
    set->prefix = repository.prefix;
    if (spec->kind == CHANGE_DIFF) {
        const char *base =
            spec->base ? git_commit(set->arena, &repository, spec->base, error) : repository.head;
        return !error->failed && list_diff(set, spec, base, error);
    }
    if (!spec->head && !repository.has_work_tree) {
        return FAIL(error,
                    "this repository has no work tree here; name both revisions with --base and --head");
    }
    if (!spec->head && !folders_open(set, HEAD, repository.root, error)) {
        return false;
    }
    if (spec->kind == CHANGE_REVISIONS) {
        return list_revisions(set, spec, &repository, error);
    }
    return list_index(set, spec, spec->kind == CHANGE_ALL ? NULL : repository.head, error);
}
