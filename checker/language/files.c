#include "language/files.h"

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

static bool lies_in_folder(const StrList *names, Str path) {
    Str rest = path_folder(path);
    Str folder;
    for (bool is_top = true; str_next(&rest, '/', &folder); is_top = false) {
        VEC_EACH (name, names) {
            if (str_equal(*name, folder) ||
                (str_starts(*name, STR("*")) && str_ends(folder, str_skip(*name, 1))) ||
                (is_top && str_starts(*name, STR("/")) && str_equal(str_skip(*name, 1), folder))) {
                return true;
            }
        }
    }
    return false;
}

bool files_is_archived(const FileRules *files, Str path) {
    return lies_in_folder(&files->archived, path) && !globs_match(&files->include, path);
}

bool files_is_quiet(const FileRules *files, Str path) {
    return lies_in_folder(&files->quiet, path) && !globs_match(&files->include, path);
}

bool files_is_sample(const FileRules *files, Str path) {
    return lies_in_folder(&files->samples, path) && !globs_match(&files->include, path);
}
