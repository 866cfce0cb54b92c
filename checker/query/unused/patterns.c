#include "query/unused/patterns.h"

#include <ctype.h>

#include "mentions/listing.h"
#include "model/folders.h"
#include "source/search.h"
#include "support/limits.h"
#include "support/path.h"
#include "support/text.h"

bool is_path_byte(char byte) {
    return isalnum((unsigned char)byte) || (unsigned char)byte >= 0x80 || (byte && strchr("._-@+/", byte));
}

/* Past `$NAME`, `${NAME}`, `$(NAME)` or `{{ name }}`. */
static size_t placeholder_end(Str text, size_t at) {
    const size_t line_end = text_line_end(text, at);
    at += text.data[at] == '$';
    if (at < line_end && (text.data[at] == '{' || text.data[at] == '(')) {
        const char closing = text.data[at] == '{' ? '}' : ')';
        while (at < line_end && text.data[at] != closing) {
            at++;
        }
        while (at < line_end && text.data[at] == closing) {
            at++;
        }
    } else {
        while (at < line_end && (isalnum((unsigned char)text.data[at]) || text.data[at] == '_')) {
            at++;
        }
    }
    return at;
}

/* The rest of a path, with a star for each placeholder. Absent without any, and with "**", which filters
 * the files of a whole tree and deploys none. */
static Str glob_at(Arena *arena, Str text, size_t at) {
    Buf glob = {.arena = arena};
    while (at < text.length && (is_path_byte(text.data[at]) || text.data[at] == '*' || text.data[at] == '$' ||
                                text.data[at] == '{')) {
        const bool is_placeholder = text.data[at] == '$' || text.data[at] == '{';
        if (!is_placeholder || !str_ends(buf_str(&glob), STR("*"))) {
            buf_add(&glob, is_placeholder ? STR("*") : str_slice(text, at, at + 1));
        }
        at = is_placeholder ? placeholder_end(text, at) : at + 1;
    }
    const Str rest = str_slice(buf_str(&glob), 0, glob.length - str_ends(buf_str(&glob), STR("/")));
    return str_contains(rest, STR("*")) && !str_contains(rest, STR("**")) ? rest : STR_NONE;
}

static bool fits_glob(Snapshot *snapshot, const Thing *thing, Str glob) {
    const SourceFiles files = files_below(snapshot->model, thing->path, HEAD);
    VEC_EACH (file, &files) {
        for (Str path = (*file)->path; path.length > thing->path.length; path = path_folder(path)) {
            if (glob_matches(glob, path)) {
                return true;
            }
        }
    }
    return glob_matches(glob, thing->path);
}

/* The names of the folders above the candidates that are paths, and the globs that go on from each. */
typedef struct Patterns {
    StrList words;
    Map globs; /* StrLists, by word */
} Patterns;

static bool has_a_word(const void *finder, Arena *scratch, Str bytes) {
    return word_finder_search(scratch, finder, encoding_decode(scratch, bytes, encoding_detect(bytes)))
               .count > 0;
}

static void find_patterns(Snapshot *snapshot, Patterns *patterns) {
    ChangeSet *set = snapshot->model->set;
    const WordFinder *finder = word_finder_new(snapshot->arena, &patterns->words);
    const SourceFiles files =
        source_search_with(set, &set->files[HEAD], &(ContentTest){has_a_word, finder, LIMIT_FILE_BYTES});
    VEC_EACH (file, &files) {
        const Str text =
            path_is_prose((*file)->path)
                ? STR_NONE
                : snapshot_text(snapshot, model_listed_file(snapshot->model, HEAD, (*file)->path));
        const WordMatches found = word_finder_search(snapshot->arena, finder, text);
        VEC_EACH (match, &found) {
            const Str glob = str_starts(str_skip(text, match->span.end), STR("/"))
                                 ? glob_at(snapshot->arena, text, match->span.end)
                                 : STR_NONE;
            StrList *globs = map_get(&patterns->globs, patterns->words.items[match->word]);
            if (glob.data && !str_list_contains(globs, glob)) {
                VEC_PUSH(snapshot->arena, globs, glob);
            }
        }
    }
}

static bool is_open_path(const Candidate *candidate) {
    return candidate->thing.sort != THING_FIELD && candidate->keeping != KEPT_BY_USE;
}

static bool fits_a_pattern(Snapshot *snapshot, const Patterns *patterns, const Thing *thing) {
    for (Str folder = path_folder(thing->path); folder.length; folder = path_folder(folder)) {
        const StrList *globs = map_get(&patterns->globs, path_name(folder));
        VEC_EACH (glob, globs) {
            if (fits_glob(snapshot, thing, str_concat(snapshot->arena, folder, *glob))) {
                return true;
            }
        }
    }
    return false;
}

void keep_fitting_paths(Snapshot *snapshot, Candidates *candidates) {
    Patterns patterns = {0};
    VEC_EACH (candidate, candidates) {
        for (Str folder = path_folder(candidate->thing.path); is_open_path(candidate) && folder.length;
             folder = path_folder(folder)) {
            if (!map_get(&patterns.globs, path_name(folder))) {
                MAP_ENSURE(snapshot->arena, &patterns.globs, path_name(folder), StrList);
                VEC_PUSH(snapshot->arena, &patterns.words, path_name(folder));
            }
        }
    }
    if (patterns.words.count) {
        find_patterns(snapshot, &patterns);
    }
    VEC_EACH (candidate, candidates) {
        if (is_open_path(candidate) && fits_a_pattern(snapshot, &patterns, &candidate->thing)) {
            candidate_keep(candidate, KEPT_BY_USE);
        }
    }
}
