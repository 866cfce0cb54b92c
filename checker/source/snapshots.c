#include "source/snapshots.h"

#include "source/diff_apply.h"
#include "source/folders.h"
#include "source/git.h"
#include "source/index.h"
#include "support/disk.h"
#include "support/limits.h"

static bool list_commit(ChangeSet *set, Revision revision, const char *commit, Error *error) {
    GitCall call;
    GitRecords records = {0};
    if (commit && !(git_start(&call, set->repository,
                              GIT_ARGUMENTS("ls-tree", "-r", "-z", "--full-tree", commit), error) &&
                    git_finish_records(&call, set->arena, GIT_TREE, &records, error))) {
        return false;
    }
    VEC_EACH (record, &records) {
        VEC_PUSH(set->arena, &set->files[revision], git_new_file(set->arena, record->path, &record->new));
    }
    source_sort(&set->files[revision]);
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
                      : index_list(set, spec, base, error);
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
    return index_list(set, spec, spec->kind == CHANGE_ALL ? NULL : repository.head, error);
}
