#include "source/filters.h"

#include "source/git.h"
#include "source/load.h"
#include "support/path.h"
#include "support/text.h"

static void skip_file(SourceFile *file, Str problem) {
    if (file) {
        file->loaded = true;
        file->past_limit = false;
        file->bytes = STR_NONE;
        file->problem = problem;
    }
}

static void skip_versions(SourceFile *file, Str problem) {
    skip_file(file, problem);
    skip_file(file->counterpart, problem);
}

/* An LFS pointer happens to be valid YAML, and would pass for a file without entities. */
static bool is_pointer(const SourceFile *file) {
    return file && str_starts(file->bytes, STR("version https://git-lfs."));
}

static bool attributes_name_filter(ChangeSet *set, Str path) {
    for (Str folder = path; folder.length;) {
        folder = path_folder(folder);
        SourceFile *file =
            source_find(&set->files[HEAD], path_join(set->arena, folder, STR(".gitattributes")));
        if (file && (!source_load(set, &(SourceFiles){&file, 1, 1}, false, &(Error){0}) ||
                     str_contains(file->bytes, STR("filter")))) {
            return true;
        }
    }
    return false;
}

/* Asking git takes as long as a tenth of a small run. Attributes may also be set outside the repository's
 * files, but the stored version of such a file hardly starts with the same line as the one on disk. */
static bool may_be_filtered(ChangeSet *set, const SourceFile *file) {
    const Str old = file->counterpart ? file->counterpart->bytes : STR_NONE;
    return !old.length || !file->bytes.length ||
           !str_equal(text_line_at(old, 0), text_line_at(file->bytes, 0)) ||
           attributes_name_filter(set, file->path);
}

static bool names_driver(Str value) {
    return !str_is(value, "unspecified") && !str_is(value, "unset") && !str_is(value, "set");
}

/* output = { path NUL "filter" NUL value NUL }, in the order of the question */
static bool skip_filtered(ChangeSet *set, const SourceFiles *files, Error *error) {
    Buf paths = {.arena = set->arena};
    VEC_EACH (file, files) {
        buf_add(&paths, (*file)->path);
        buf_char(&paths, '\0');
    }
    Str output = STR_NONE;
    if (!git_ask(set->arena, set->repository, GIT_ARGUMENTS("check-attr", "-z", "--stdin", "filter"),
                 buf_str(&paths), &output, error)) {
        return false;
    }
    VEC_EACH (file, files) {
        Str path;
        Str attribute;
        Str value;
        if (str_next(&output, '\0', &path) && str_next(&output, '\0', &attribute) &&
            str_next(&output, '\0', &value) && names_driver(value)) {
            skip_versions(*file, str_format(set->arena, "behind the git filter '%s'",
                                            text_printable(set->arena, value).data));
        }
    }
    return true;
}

static bool is_changed_and_read(const ChangeSet *set, const SourceFile *file) {
    return !source_is_shared(file) && file->kind == FILE_REGULAR && source_is_read(set, file->path);
}

bool filters_skip_files(ChangeSet *set, Error *error) {
    SourceFiles removed = {0};
    VEC_EACH (file, &set->files[BASE]) {
        if (!(*file)->counterpart && is_changed_and_read(set, *file)) {
            VEC_PUSH(set->arena, &removed, *file);
        }
    }
    SourceFiles suspects = {0};
    bool may_have_moves = false;
    VEC_EACH (item, &set->files[HEAD]) {
        SourceFile *file = *item;
        if (!is_changed_and_read(set, file)) {
            continue;
        }
        if (is_pointer(file) || is_pointer(file->counterpart)) {
            skip_versions(file, STR("behind the git filter 'lfs'"));
        } else if (set->repository && file->on_disk && (file->counterpart || removed.count) &&
                   may_be_filtered(set, file)) {
            VEC_PUSH(set->arena, &suspects, file);
            may_have_moves |= !file->counterpart;
        }
    }
    // With both ends skipped, a move is still found by git's names for the contents.
    for (size_t i = 0; may_have_moves && i < removed.count; i++) {
        VEC_PUSH(set->arena, &suspects, removed.items[i]);
    }
    return !suspects.count || skip_filtered(set, &suspects, error);
}
