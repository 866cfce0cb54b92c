#include "query/unused/spelled.h"

#include "links/units.h"
#include "mentions/listing.h"
#include "model/folders.h"
#include "query/unused/charts.h"
#include "query/unused/patterns.h"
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
    return (path_is_prose(file->source->path) && !reader_is_of_templates(file->reader)) ||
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
