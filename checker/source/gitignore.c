#include "source/gitignore.h"

#include <fnmatch.h>

#include "source/load.h"
#include "support/path.h"

typedef struct Pattern {
    StrList components; /* NUL-terminated */
    bool is_negated, wants_folder;
} Pattern;

/* The files of one name in one revision. */
typedef struct IgnoreFiles {
    ChangeSet *set;
    Revision revision;
    Str name;
} IgnoreFiles;

typedef enum Ruling { RULING_NONE, RULING_IGNORED, RULING_KEPT } Ruling;

static StrList components_of(Arena *arena, Str path) {
    StrList components = {0};
    for (Str piece; str_next(&path, '/', &piece);) {
        VEC_PUSH(arena, &components, str_copy(arena, piece));
    }
    return components;
}

static Str without_trailing_space(Str line) {
    if (str_ends(line, STR("\r"))) {
        line.length--;
    }
    while (str_ends(line, STR(" ")) && !str_ends(line, STR("\\ "))) {
        line.length--;
    }
    return line;
}

/* A comment and an empty line give no components. */
static Pattern parse_pattern(Arena *arena, Str line) {
    Pattern pattern = {.is_negated = str_starts(line, STR("!"))};
    if (str_starts(line, STR("#"))) {
        return pattern;
    }
    line = str_skip(without_trailing_space(line), pattern.is_negated ? 1 : 0);
    pattern.wants_folder = str_ends(line, STR("/"));
    if (pattern.wants_folder) {
        line.length--;
    }
    if (line.length && !str_contains(line, STR("/"))) {
        line = str_concat(arena, STR("**/"), line);
    }
    pattern.components = components_of(arena, str_starts(line, STR("/")) ? str_skip(line, 1) : line);
    return pattern;
}

/* `**` stands for any number of components, and at the end for at least one. Only the last one seen needs to
 * be tried again, which keeps the work quadratic. */
static bool components_match(const StrList *globs, const StrList *names) {
    size_t glob = 0;
    size_t retry_glob = SIZE_MAX;
    size_t retry_name = 0;
    for (size_t name = 0; name < names->count;) {
        if (glob < globs->count && str_is(globs->items[glob], "**")) {
            retry_glob = ++glob;
            retry_name = name;
            if (glob == globs->count) {
                return true;
            }
        } else if (glob < globs->count && fnmatch(globs->items[glob].data, names->items[name].data, 0) == 0) {
            glob++;
            name++;
        } else if (retry_glob == SIZE_MAX) {
            return false;
        } else {
            glob = retry_glob;
            name = ++retry_name;
        }
    }
    return glob == globs->count;
}

static Str ignore_file_in(const IgnoreFiles *files, Arena *scratch, Str folder) {
    static const Str BYTE_ORDER_MARK = {"\xEF\xBB\xBF", 3};
    SourceFile *file =
        source_find(&files->set->files[files->revision], path_join(scratch, folder, files->name));
    if (!file || !source_load(files->set, &(SourceFiles){&file, 1, 1}, false, &(Error){0})) {
        return STR_NONE;
    }
    return str_starts(file->bytes, BYTE_ORDER_MARK) ? str_skip(file->bytes, BYTE_ORDER_MARK.length)
                                                    : file->bytes;
}

/* The last line that matches decides. */
static Ruling ruling_of(Arena *scratch, Str lines, Str inner_path, bool is_folder) {
    const StrList names = components_of(scratch, inner_path);
    Ruling ruling = RULING_NONE;
    for (Str line; str_next(&lines, '\n', &line);) {
        const Pattern pattern = parse_pattern(scratch, line);
        if ((is_folder || !pattern.wants_folder) && components_match(&pattern.components, &names)) {
            ruling = pattern.is_negated ? RULING_KEPT : RULING_IGNORED;
        }
    }
    return ruling;
}

/* The nearest file with a ruling decides. */
static bool is_named(const IgnoreFiles *files, Str path, bool is_folder) {
    Arena scratch = {0};
    Ruling ruling = RULING_NONE;
    for (Str folder = path; folder.length && ruling == RULING_NONE;) {
        folder = path_folder(folder);
        const Str inner_path = str_skip(path, folder.length ? folder.length + 1 : 0);
        ruling = ruling_of(&scratch, ignore_file_in(files, &scratch, folder), inner_path, is_folder);
    }
    arena_free(&scratch);
    return ruling == RULING_IGNORED;
}

/* Asks about a name that only a lone star matches. */
static bool has_only_ignored_content(const IgnoreFiles *files, Str folder) {
    return is_named(files, path_join(files->set->arena, folder, STR("\x01")), false);
}

static bool is_in_ignored_folder(const IgnoreFiles *files, Str folder) {
    while (folder.length && !is_named(files, folder, true)) {
        folder = path_folder(folder);
    }
    return folder.length > 0;
}

bool source_file_is_ignored_by(ChangeSet *set, Revision revision, Str ignore_file, Str path) {
    const IgnoreFiles files = {set, revision, ignore_file};
    return is_in_ignored_folder(&files, path_folder(path)) || is_named(&files, path, false);
}

bool source_is_ignored(ChangeSet *set, Str path) {
    const IgnoreFiles files = {set, HEAD, STR(".gitignore")};
    if (is_in_ignored_folder(&files, path)) {
        return true;
    }
    // Under the lines `*`, `!*/` and `!*.yaml`, a folder "a.yaml" would hold nothing, but the file is meant.
    const bool may_be_folder = path.length && !str_contains(str_skip(path_name(path), 1), STR("."));
    return is_named(&files, path, false) || (may_be_folder && has_only_ignored_content(&files, path));
}
