#include "infer/moves.h"

#include "infer/file_pairs.h"
#include "model/folders.h"
#include "model/renames.h"
#include "support/names.h"
#include "support/path.h"

static const char NOTHING_KEPT[] = "the file keeps neither its text nor a definition";

/* What became of the things that a file defined by name. */
typedef struct Fates {
    size_t defined, arrived, strayed;
    size_t telling; /* of those that arrived: they kept a name that no added one has */
} Fates;

static bool has_added_double(Model *model, const Entity *entity) {
    const Entities doubles = model_doubles(model, entity, HEAD);
    VEC_EACH (other, &doubles) {
        if (!entity_counterpart(*other)) {
            return true;
        }
    }
    return false;
}

static Fates fates_of(Model *model, const ModelFile *old, bool has_rival) {
    Fates fates = {0};
    for (uint32_t i = 1; i < old->entities.count; i = old->entities.items[i]->end) {
        const Entity *new = entity_counterpart(old->entities.items[i]);
        if (!type_name_attribute(old->entities.items[i]->type)) {
            continue;
        }
        fates.defined++;
        if (new &&new->file->source != old->source->counterpart) {
            fates.strayed++;
        } else if (new && !rename_signs(model, new)) {
            fates.arrived++;
            fates.telling += has_rival && !entity_is_renamed(new) && !has_added_double(model, new);
        }
    }
    return fates;
}

/* A workflow defines its jobs, and a description its schemas, further down. */
static bool keeps_inner_definitions(const Model *model, const ModelFile *old) {
    bool has_any = false;
    for (uint32_t i = 1; i < old->entities.count;) {
        const Entity *entity = old->entities.items[i];
        const bool is_named = type_name_attribute(entity->type) != NULL;
        if (is_named && (!entity_counterpart(entity) || rename_signs(model, entity_counterpart(entity)))) {
            return false;
        }
        has_any |= is_named;
        i = is_named ? entity->end : i + 1;
    }
    return has_any;
}

static bool defines_by_name(const ModelFile *file) {
    for (uint32_t i = 1; i < file->entities.count; i = file->entities.items[i]->end) {
        if (type_name_attribute(file->entities.items[i]->type)) {
            return true;
        }
    }
    return false;
}

/* A Kustomization that says `kind: Component` now belongs in another list. */
static bool has_other_fixed_value(const Entity *old, const Entity *new) {
    VEC_EACH (attribute, &old->type->attributes) {
        const Field before = {old, *attribute};
        const Field now = {new, *attribute};
        if ((*attribute)->is_fixed && field_reading(before)->origin == ORIGIN_WRITTEN &&
            field_reading(now)->origin == ORIGIN_WRITTEN && !fields_agree(before, now)) {
            return true;
        }
    }
    return false;
}

/* A chart's values were pasted into a resource, or ci.yml became ci.yml.disabled. */
static bool file_changed_kind(Model *model, const ModelFile *old) {
    const ModelFile *new = entity_counterpart(file_entity(old))->file;
    Entities top = {0};
    entity_add_children(model->arena, file_entity(old), NULL, &top);
    VEC_EACH (entity, &top) {
        if (entity_counterpart(*entity) && has_other_fixed_value(*entity, entity_counterpart(*entity))) {
            return true;
        }
    }
    const bool has_further_ending =
        str_contains(str_skip(path_name(old->source->path), 1), STR(".")) &&
        str_starts(path_name(new->source->path),
                   str_concat(model->arena, path_name(old->source->path), STR(".")));
    return has_further_ending || (!old->skip && !defines_by_name(old) && defines_by_name(new));
}

/* Whoever moves an application to retired/ does not want it deployed from there. */
static const char *doubt_about_place(const Model *model, Str from, Str to) {
    const FileRules *files = &model->rules->files;
    return files_may_be_archived(files, to) && !files_may_be_archived(files, from) ? "it was put away" : NULL;
}

static size_t count_name(Str text, Str name) {
    size_t count = 0;
    for (size_t at = 0; (at = name_find(text, name, at)) != STR_NOT_FOUND; at++) {
        count++;
    }
    return count;
}

/* A script names such a file once more, and not at the new path, so it may write another to the old one. */
static bool old_path_is_written_anew(const Model *model, const SourceFile *old) {
    const Str name = path_name(old->path);
    VEC_EACH (file, &model->changed_files[HEAD]) {
        const SourceFile *script = (*file)->source;
        if ((*file)->reader == TEXT_READER && script->counterpart &&
            count_name(script->bytes, name) > count_name(script->counterpart->bytes, name) &&
            !str_contains(script->bytes, old->counterpart->path)) {
            return true;
        }
    }
    return false;
}

static const char *doubt_about_file(Model *model, const ModelFile *old, const FilePair *pair,
                                    IntentKind *kind) {
    const bool has_rival = pair->has_rival || pair->is_split;
    const Fates fates = fates_of(model, old, has_rival);
    if (fates.strayed || (!fates.defined && pair->is_split)) {
        *kind = INTENT_SPLIT;
        return "what it named was split, and no one place has all of it";
    }
    if (has_rival && !fates.telling) {
        return "another new file fits as well";
    }
    if (file_changed_kind(model, old)) {
        return "the file is of another kind now";
    }
    if (old_path_is_written_anew(model, old->source)) {
        return "a script may now write another file to the old path";
    }
    const char *doubt = doubt_about_place(model, old->source->path, old->source->counterpart->path);
    if (doubt || fates.arrived) {
        return doubt;
    }
    if (fates.defined) {
        return "the file now defines other things";
    }
    return pair->keeps_text || keeps_inner_definitions(model, old) ? NULL : NOTHING_KEPT;
}

typedef struct FileMoves {
    Map intents; /* by their path in the base */
    const Map *pairs;
} FileMoves;

static SourceFiles files_that_left(const Model *model, Str folder) {
    const SourceFiles files = files_below(model, folder, BASE);
    SourceFiles gone = {0};
    VEC_EACH (file, &files) {
        if (!(*file)->counterpart || !str_equal((*file)->path, (*file)->counterpart->path)) {
            VEC_PUSH(model->arena, &gone, *file);
        }
    }
    return gone;
}

/* Where at least half of them went. Absent when there is no such place. */
static Str common_destination(const Model *model, Str folder, const SourceFiles *gone) {
    Map votes = {0};
    VEC_EACH (file, gone) {
        const Str inside = str_skip((*file)->path, folder.length);
        const Str moved = (*file)->counterpart ? (*file)->counterpart->path : STR_NONE;
        const Str destination = str_slice(moved, 0, moved.length - inside.length);
        const bool is_at_top = str_equal(moved, str_skip(inside, 1));
        if ((is_at_top || str_ends(moved, inside)) &&
            ++*MAP_ENSURE(model->arena, &votes, is_at_top ? STR("") : destination, size_t) * 2 >=
                gone->count) {
            return is_at_top ? STR("") : destination;
        }
    }
    return STR_NONE;
}

static bool has_files_that_stay(const Model *model, Str folder) {
    return files_that_left(model, folder).count < files_below(model, folder, BASE).count;
}

/* pond/ moves to pond/app/, and a new pond/sync.yaml deploys that. The entry `pond` may have to become
 * either. */
static bool is_filled_anew(const Model *model, Str folder, Str destination) {
    const SourceFiles files = files_below(model, folder, HEAD);
    VEC_EACH (file, &files) {
        const bool was_there = (*file)->counterpart && str_equal((*file)->counterpart->path, (*file)->path);
        if (!was_there && path_is_yaml((*file)->path) && !path_lies_in((*file)->path, destination)) {
            return true;
        }
    }
    return false;
}

/* Boilerplate keeps its definitions in any folder, as a patch for a shared CronJob does. So a folder with
 * another name needs a file that keeps its text, or whose definitions were renamed with it. */
static bool shows_folder_is_same(const Model *model, const Map *pairs, const SourceFile *old,
                                 const Intent *folder) {
    const FilePair *pair = map_get(pairs, KEY_OF(old));
    const ModelFile *file = model_listed_file(model, BASE, old->path);
    bool has_renamed = false;
    for (uint32_t i = 1; i < file->entities.count; i = file->entities.items[i]->end) {
        has_renamed |= entity_is_renamed(file->entities.items[i]);
    }
    return str_equal(path_name(folder->path), path_name(folder->new_text)) || pair->keeps_text || has_renamed;
}

static const char *doubt_about_files(const Model *model, const FileMoves *moves, const SourceFiles *gone,
                                     Intent *folder) {
    const char *doubt = NULL;
    bool has_sure_move = false;
    VEC_EACH (file, gone) {
        const Intent *move = map_get(&moves->intents, (*file)->path);
        const Str inside = str_skip((*file)->path, folder->path.length + 1);
        const bool is_rewritten =
            !move && source_find(&model->set->files[HEAD], path_join(model->arena, folder->new_text, inside));
        if (move && !path_lies_in(move->new_text, folder->new_text)) {
            folder->kind = INTENT_SPLIT;
            return "the folder was split, and its files went to several places";
        }
        has_sure_move |=
            move && intent_is_sure(move) && shows_folder_is_same(model, moves->pairs, *file, folder);
        if (move ? move->doubt.data && move->doubt.data != NOTHING_KEPT
                 : !is_rewritten || defines_by_name(model_listed_file(model, BASE, (*file)->path))) {
            doubt = "not all of the folder's files are there as they were";
        }
    }
    return doubt || has_sure_move ? doubt : "none of the folder's files is as it was";
}

static const char *doubt_about_folder(const Model *model, const FileMoves *moves, const SourceFiles *gone,
                                      Intent *folder) {
    const Str from = folder->path;
    const Str to = folder->new_text;
    const char *doubt =
        to.data ? doubt_about_files(model, moves, gone, folder) : "most of the folder's files are gone";
    if (doubt) {
        return doubt;
    }
    if (!path_lies_in(from, to) && has_files_that_stay(model, to)) {
        return "the folder joined one that was there already";
    }
    if (is_filled_anew(model, from, to)) {
        return "new files fill the folder's old place";
    }
    return doubt_about_place(model, path_join(model->arena, from, STR(".")),
                             path_join(model->arena, to, STR(".")));
}

static void infer_folder_move(const Model *model, const FileMoves *moves, Str path, Intents *intents) {
    const SourceFiles gone = files_that_left(model, path);
    Intent folder = {.path = path, .new_text = common_destination(model, path, &gone)};
    folder.kind = folder.new_text.data ? INTENT_MOVED : INTENT_REMOVED;
    folder.doubt = str_from(doubt_about_folder(model, moves, &gone, &folder));
    // A file that was edited on the way is known by its place in the folder.
    for (size_t i = 0; intent_is_sure(&folder) && i < gone.count; i++) {
        Intent *move = map_get(&moves->intents, gone.items[i]->path);
        if (move && str_equal(path_name(move->path), path_name(move->new_text))) {
            move->doubt = STR_NONE;
        }
    }
    VEC_PUSH(model->arena, intents, folder);
}

void infer_moves(Model *model, const Map *pairs, Intents *intents) {
    FileMoves moves = {.pairs = pairs};
    VEC(Intent *) all = {0};
    VEC_EACH (file, &model->changed_files[BASE]) {
        const SourceFile *old = (*file)->source;
        const FilePair *pair = map_get(pairs, KEY_OF(old));
        if (pair) {
            Intent *move = MAP_ENSURE(model->arena, &moves.intents, old->path, Intent);
            *move = (Intent){.kind = INTENT_MOVED, .path = old->path, .new_text = old->counterpart->path};
            move->doubt = str_from(doubt_about_file(model, *file, pair, &move->kind));
            VEC_PUSH(model->arena, &all, move);
        }
    }
    Map folders = {0};
    VEC_EACH (move, &all) {
        for (Str folder = path_folder((*move)->path);
             folder.length && map_add(model->arena, &folders, folder); folder = path_folder(folder)) {
            infer_folder_move(model, &moves, folder, intents);
        }
    }
    VEC_EACH (move, &all) {
        VEC_PUSH(model->arena, intents, **move);
    }
}
