#include "language/files.h"

#include <strings.h>

#include "support/path.h"

const Reader *files_reader(const FileRules *files, Str path) {
    for (size_t i = files->readers.count; i-- > 0;) {
        if (globs_match(&files->readers.items[i].files, path)) {
            return files->readers.items[i].reader;
        }
    }
    return NULL;
}

const Reader *files_reader_of(const FileRules *files, Matcher *matcher, Str path, Str valid_text) {
    for (size_t i = files->readers.count; i-- > 0;) {
        const ReaderSpec *spec = &files->readers.items[i];
        if (globs_match(&spec->files, path) &&
            (!spec->pattern || regex_search(matcher, spec->pattern, valid_text, 0) == REGEX_MATCH)) {
            return spec->reader;
        }
    }
    return NULL;
}

static bool equal_in_any_case(Str left, Str right) {
    return left.length == right.length &&
           (!left.length || strncasecmp(left.data, right.data, left.length) == 0);
}

/* `way` is the folder's whole path. */
static bool has_name(Str way, Str folder, Str name) {
    // Nearly every name fails by its last byte. Letters of the two cases differ in one bit.
    enum { CASE_BIT = 0x20 };
    const int last = name.length ? name.data[name.length - 1] : '*';
    if (last != '*' && folder.length && (last | CASE_BIT) != (folder.data[folder.length - 1] | CASE_BIT)) {
        return false;
    }
    if (str_starts(name, STR("/"))) {
        return equal_in_any_case(way, str_skip(name, 1));
    }
    if (str_starts(name, STR("**/"))) {
        return str_equal(folder, path_name(name)) && glob_matches(name, way);
    }
    if (str_starts(name, STR("*"))) {
        const Str ending = str_skip(name, 1);
        return folder.length >= ending.length &&
               equal_in_any_case(str_skip(folder, folder.length - ending.length), ending);
    }
    if (str_ends(name, STR("*"))) {
        return equal_in_any_case(str_slice(folder, 0, name.length - 1), str_slice(name, 0, name.length - 1));
    }
    return equal_in_any_case(folder, name);
}

/* The outermost folder above the path that has one of the names, or no text. */
static Str folder_named(const StrList *names, Str path) {
    Str rest = path_folder(path);
    for (Str folder; str_next(&rest, '/', &folder);) {
        const Str way = str_slice(path, 0, (size_t)(folder.data - path.data) + folder.length);
        VEC_EACH (name, names) {
            if (has_name(way, folder, *name)) {
                return way;
            }
        }
    }
    return STR_NONE;
}

bool files_is_archived(const FileRules *files, Str path) {
    return folder_named(&files->archived, path).data && !globs_match(&files->include, path);
}

bool files_may_be_archived(const FileRules *files, Str path) {
    return folder_named(&files->parking, path).data && !globs_match(&files->include, path);
}

bool files_is_quiet(const FileRules *files, Str path) {
    const bool is_quiet =
        folder_named(&files->quiet, path).data ||
        (folder_named(&files->samples, path).data && globs_match(&files->expectations, path));
    return is_quiet && !globs_match(&files->include, path);
}

Str files_sample_folder(const FileRules *files, Str path) {
    const Str folder = folder_named(&files->samples, path);
    return folder.data && !globs_match(&files->include, path) ? folder : STR_NONE;
}
