#include "source/index.h"

#include <fcntl.h>
#include <sys/stat.h>

#include "source/git.h"
#include "source/relevance.h"
#include "support/map.h"
#include "support/text.h"

/* What git says about the index and the work tree. */
typedef struct Status {
    GitRecords index;
    GitRecords changes;  /* from the base to the index */
    GitRecords modified; /* from the index to the work tree */
    GitRecords untracked;
} Status;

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

/* The commands that look at the index and the work tree, which run side by side. */
typedef struct StatusCalls {
    GitCall changes, index, modified, untracked;
} StatusCalls;

static bool start_changes(const ChangeSet *set, const char *base, StatusCalls *calls, Error *error) {
    return !base ||
           git_start(&calls->changes, set->repository,
                     GIT_ARGUMENTS("diff-index", "--cached", "--raw", "-z", "--no-renames",
                                   "--ita-invisible-in-index", "--ignore-submodules=none", base, "--"),
                     error);
}

static bool start_listings(const ChangeSet *set, const ChangeSpec *spec, StatusCalls *calls, Error *error) {
    return git_start(&calls->modified, set->repository, modified_command(spec), error) &&
           (spec->kind == CHANGE_STAGED ||
            git_start(&calls->untracked, set->repository,
                      GIT_ARGUMENTS("ls-files", "-z", "--others", "--exclude-standard"), error)) &&
           git_start(&calls->index, set->repository, GIT_ARGUMENTS("ls-files", "-z", "--stage", "-v"), error);
}

static bool finish_if_running(ChangeSet *set, GitCall *call, GitListing listing, GitRecords *records,
                              Error *error) {
    return !call->running || git_finish_records(call, set->arena, listing, records, error);
}

static bool finish_listings(ChangeSet *set, StatusCalls *calls, Status *status, Error *error) {
    return finish_if_running(set, &calls->index, GIT_INDEX, &status->index, error) &&
           finish_if_running(set, &calls->modified, GIT_RAW_DIFF, &status->modified, error) &&
           finish_if_running(set, &calls->untracked, GIT_NAMES, &status->untracked, error);
}

static void use_waiting_time(const ChangeSpec *spec) {
    if (spec->meanwhile) {
        spec->meanwhile(spec->context);
    }
}

/* One command tells whether a staged change is relevant, so the others wait for it. */
static bool read_staged(ChangeSet *set, const ChangeSpec *spec, StatusCalls *calls, Status *status,
                        Error *error) {
    const bool has_base = calls->changes.running;
    if (!finish_if_running(set, &calls->changes, GIT_RAW_DIFF, &status->changes, error)) {
        return false;
    }
    set->is_irrelevant = has_base && !changes_are_relevant(set, spec->interest, &status->changes);
    if (set->is_irrelevant) {
        return true;
    }
    if (!start_listings(set, spec, calls, error)) {
        return false;
    }
    use_waiting_time(spec);
    return finish_listings(set, calls, status, error);
}

static bool read_unstaged(ChangeSet *set, const ChangeSpec *spec, StatusCalls *calls, Status *status,
                          Error *error) {
    const bool has_base = calls->changes.running;
    if (!start_listings(set, spec, calls, error)) {
        return false;
    }
    use_waiting_time(spec);
    if (!finish_if_running(set, &calls->changes, GIT_RAW_DIFF, &status->changes, error) ||
        !finish_listings(set, calls, status, error)) {
        return false;
    }
    set->is_irrelevant = has_base && !changes_are_relevant(set, spec->interest, &status->changes) &&
                         !changes_are_relevant(set, spec->interest, &status->modified) &&
                         !changes_are_relevant(set, spec->interest, &status->untracked);
    return true;
}

static bool read_status(ChangeSet *set, const ChangeSpec *spec, const char *base, Status *status,
                        Error *error) {
    StatusCalls calls = {0};
    const bool worked =
        start_changes(set, base, &calls, error) &&
        (spec->kind == CHANGE_STAGED ? read_staged : read_unstaged)(set, spec, &calls, status, error);
    git_abandon(&calls.changes);
    git_abandon(&calls.index);
    git_abandon(&calls.modified);
    git_abandon(&calls.untracked);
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
    SourceFile *file = git_new_file(set->arena, entry->path, &entry->new);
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

bool index_list(ChangeSet *set, const ChangeSpec *spec, const char *base, Error *error) {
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
            VEC_PUSH(set->arena, &set->files[BASE], git_new_file(set->arena, change->path, &change->old));
        }
    }
    VEC_EACH (record, &status.untracked) {
        add_from_disk(set, record->path, record->new.kind);
    }
    return true;
}
