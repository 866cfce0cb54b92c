#include "query/unused/spelled.h"

#include <ctype.h>

#include "links/units.h"
#include "mentions/listing.h"
#include "model/movement.h"
#include "query/unused/charts.h"
#include "source/search.h"
#include "support/limits.h"
#include "support/path.h"
#include "support/text.h"

typedef struct Sought {
    SoughtNames names;
    VEC(Candidate *) owners; /* parallel to the names */
} Sought;

static void seek(Snapshot *snapshot, Sought *sought, Candidate *candidate, Str text) {
    VEC_PUSH(snapshot->arena, &sought->names,
             (SoughtName){.kind = NAME_WORD,
                          .old_text = text,
                          .definition = candidate->thing.field,
                          .file = candidate->thing.path});
    VEC_PUSH(snapshot->arena, &sought->owners, candidate);
}

/* A script knows a resource by the name that its unit deploys it under. */
static void seek_names(Snapshot *snapshot, Sought *sought, Candidate *candidate) {
    const Thing *thing = &candidate->thing;
    seek(snapshot, sought, candidate, thing->sort == THING_FIELD ? thing->name : path_name(thing->path));
    const View view = snapshot_view(snapshot);
    const Affixes affixes = candidate->spec->beside.type ? view_affixes(&view, thing->field) : (Affixes){0};
    for (size_t i = 1; i < affixes.count; i++) {
        seek(snapshot, sought, candidate, affix_apply(snapshot->arena, &affixes.items[i], thing->field));
    }
}

static bool is_path_byte(char byte) {
    return isalnum((unsigned char)byte) || (unsigned char)byte >= 0x80 || (byte && strchr("._-@+/", byte));
}

static bool is_other_path(Model *model, Str path, Str own) {
    return path.length && !str_equal(path, own) &&
           (model_listed_file(model, HEAD, path) || files_below(model, path, HEAD).count);
}

/* Whether the word ends a path that leads to something else. */
static bool spells_other_path(Snapshot *snapshot, const Occurrence *occurrence, Str own) {
    const Str text = occurrence->file->syntax->tree.text;
    size_t start = occurrence->span.start;
    while (start && is_path_byte(text.data[start - 1])) {
        start--;
    }
    const Str written = str_slice(text, start, occurrence->span.end);
    const Str from_here = path_resolve(snapshot->arena, path_folder(occurrence->file->source->path), written);
    const Str from_root = path_resolve(snapshot->arena, STR(""), written);
    return !str_equal(from_here, own) && !str_equal(from_root, own) &&
           (is_other_path(snapshot->model, from_here, own) || is_other_path(snapshot->model, from_root, own));
}

/* A workflow is known by its file's name, and an action by its folder's. */
static bool names_file_of(const Thing *thing, Str path, Str text) {
    const Str name = path_name(thing->path);
    const bool stands_for_folder = str_starts(name, STR("action."));
    return str_equal(path, thing->path) ||
           (stands_for_folder ? path_lies_in(path, path_folder(thing->path)) ||
                                    str_contains(text, path_name(path_folder(thing->path)))
                              : str_contains(text, str_slice(name, 0, str_find_last(name, '.') + 1)));
}

static bool is_out_of_reach(Snapshot *snapshot, const Candidate *candidate, const Occurrence *occurrence) {
    const Thing *thing = &candidate->thing;
    if (thing->sort != THING_FIELD) {
        return spells_other_path(snapshot, occurrence, thing->path);
    }
    return candidate->spec->is_local
               ? !names_file_of(thing, occurrence->file->source->path, occurrence->file->syntax->tree.text)
               : lies_in_other_chart(snapshot, thing->field.entity, occurrence->file);
}

static bool is_in_comment(const Occurrence *occurrence) {
    const Str text = occurrence->file->syntax->tree.text;
    const Str before = str_slice(text, text_line_start(text, occurrence->span.start), occurrence->span.start);
    // A template's actions run in YAML's comments too.
    return str_starts(str_trim(before), STR("#")) && !str_contains(before, STR("{{"));
}

static bool is_prose(const Occurrence *occurrence) {
    const ModelFile *file = occurrence->file;
    return (source_is_prose(file->source) && !reader_is_of_templates(file->reader)) ||
           is_in_comment(occurrence);
}

static void keep_mentioned(Snapshot *snapshot, Candidates *candidates) {
    Sought sought = {0};
    VEC_EACH (candidate, candidates) {
        if (candidate->keeping != KEPT_BY_USE) {
            seek_names(snapshot, &sought, candidate);
        }
    }
    const Occurrences occurrences = occurrences_find(snapshot->linker, &sought.names, LIMIT_FILE_BYTES);
    VEC_EACH (occurrence, &occurrences) {
        Candidate *candidate = sought.owners.items[occurrence->name - sought.names.items];
        if (candidate->keeping != KEPT_BY_USE && occurrence->meaning == MEANING_MENTION &&
            !thing_holds(snapshot, &candidate->thing, occurrence->file->source->path, occurrence->span) &&
            !is_out_of_reach(snapshot, candidate, occurrence)) {
            candidate_keep(candidate, is_prose(occurrence) ? KEPT_BY_PROSE : KEPT_BY_USE);
        }
    }
}

static bool matches(Snapshot *snapshot, const Regex *pattern, Str text) {
    matcher_renew(snapshot->model->matcher);
    return regex_search(snapshot->model->matcher, pattern, encoding_repair(snapshot->arena, text), 0) !=
           REGEX_NO_MATCH;
}

/* The files that may read it are those of its own sort. */
static bool is_read_unnamed(Snapshot *snapshot, const Candidate *candidate, Map *matching) {
    const Regex *pattern = candidate->spec->read_unnamed;
    ModelFiles *files = map_get(matching, KEY_OF(pattern));
    if (!files) {
        files = MAP_ENSURE(snapshot->arena, matching, KEY_OF(pattern), ModelFiles);
        const Entities tops =
            *model_entities(snapshot->model, entity_top(candidate->thing.field.entity)->type);
        VEC_EACH (top, &tops) {
            if (matches(snapshot, pattern, snapshot_text(snapshot, (*top)->file))) {
                VEC_PUSH(snapshot->arena, files, (*top)->file);
            }
        }
    }
    VEC_EACH (file, files) {
        if (!candidate->spec->is_local ||
            names_file_of(&candidate->thing, (*file)->source->path, snapshot_text(snapshot, *file))) {
            return true;
        }
    }
    return false;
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
            buf_char(&glob, is_placeholder ? '*' : text.data[at]);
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
            source_is_prose(*file)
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

static void keep_fitting_paths(Snapshot *snapshot, Candidates *candidates) {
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

void keep_spelled(Snapshot *snapshot, Candidates *candidates) {
    Map matching = {0};
    VEC_EACH (candidate, candidates) {
        if (candidate->spec->read_unnamed && is_read_unnamed(snapshot, candidate, &matching)) {
            candidate_keep(candidate, KEPT_BY_USE);
        }
    }
    keep_fitting_paths(snapshot, candidates);
    keep_mentioned(snapshot, candidates);
}
