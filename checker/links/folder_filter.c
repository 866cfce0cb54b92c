#include "links/folder_filter.h"

#include "model/folders.h"
#include "source/gitignore.h"
#include "support/path.h"

StrList folders_matching(const View *view, Arena *arena, Str glob) {
    glob = path_resolve(arena, STR(""), glob);
    Str start = glob;
    while (str_contains(start, STR("*")) || str_contains(start, STR("?"))) {
        start = path_folder(start);
    }
    const size_t depth = path_shared_depth(glob, glob);
    const Str from_root = str_concat(arena, STR("/"), glob);
    const SourceFiles files =
        glob.length ? files_below(view->linker->model, start, view->revision) : (SourceFiles){0};
    StrList folders = {0};
    VEC_EACH (file, &files) {
        Str folder = path_folder((*file)->path);
        while (path_shared_depth(folder, folder) > depth) {
            folder = path_folder(folder);
        }
        const bool is_known = folders.count && str_equal(folders.items[folders.count - 1], folder);
        if (!is_known && folder.length && glob_matches(from_root, folder)) {
            VEC_PUSH(arena, &folders, folder);
        }
    }
    return folders;
}

static Str text_of(const Entity *root, const Attribute *attribute) {
    return attribute ? field_text((Field){root, attribute}) : STR_NONE;
}

/* Once slashes are ordinary characters, a star matches them. */
static Str without_slashes(Arena *arena, Str text) {
    char *copy = arena_copy(arena, text.data, text.length);
    for (size_t i = 0; i < text.length; i++) {
        copy[i] = (char)(copy[i] == '/' ? '\x01' : copy[i]);
    }
    return (Str){copy, text.length};
}

static bool flat_glob_matches(Str glob, Str path) {
    Arena scratch = {0};
    const bool matches = glob_matches(without_slashes(&scratch, glob), without_slashes(&scratch, path));
    arena_free(&scratch);
    return matches;
}

bool filter_leaves_out(const View *view, const FolderFilter *filter, const Entity *root, Str folder,
                       Str path) {
    const Str inner = str_skip(path, folder.length ? folder.length + 1 : 0);
    const Str only = text_of(root, filter->only);
    const Str except = text_of(root, filter->except);
    const Str ignore_file = text_of(root, filter->ignore_file);
    return (only.length && !flat_glob_matches(only, inner)) ||
           (except.length && flat_glob_matches(except, inner)) ||
           (ignore_file.length &&
            source_file_is_ignored_by(view->linker->model->set, view->revision, ignore_file, path));
}

bool filter_reads_file(const RuleSet *rules, Str path) {
    VEC_EACH (spec, &rules->units) {
        const Attribute *name = spec->filter.ignore_file;
        for (size_t i = 0; name && i < spec->root->places.count; i++) {
            if (str_equal(spec->root->places.items[i]->sources[name->index].constant, path_name(path))) {
                return true;
            }
        }
    }
    return false;
}
