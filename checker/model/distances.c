#include "model/distances.h"

#include "model/folders.h"
#include "model/match.h"
#include "support/path.h"

typedef enum Answer { NOT_ASKED, YES, NO } Answer;

/* Whether the folder is in this revision alone, and all that it shares with the other lies in `other` there.
 */
static bool goes_wholly_to(const Model *model, Str folder, Revision revision, Str other) {
    const SourceFiles files = files_below(model, folder, revision);
    VEC_EACH (file, &files) {
        if ((*file)->counterpart && !path_lies_in((*file)->counterpart->path, other)) {
            return false;
        }
    }
    return !files_below(model, folder, revision == BASE ? HEAD : BASE).count;
}

static bool is_renamed_whole(Model *model, Str old, Str new) {
    const uint64_t key[] = {str_hash(old), str_hash(new)};
    Answer *answer = MAP_ENSURE(model->arena, &model->renamed_in_place, KEY_OF(key), Answer);
    if (*answer == NOT_ASKED) {
        const bool is_whole = goes_wholly_to(model, old, BASE, new) && goes_wholly_to(model, new, HEAD, old);
        *answer = is_whole ? YES : NO;
    }
    return *answer == YES;
}

/* A name such as `examples` or `vendor` alters what links may reach. */
static bool names_mean_the_same(const FileRules *files, Str old, Str new) {
    return files_is_quiet(files, old) == files_is_quiet(files, new) &&
           files_is_archived(files, old) == files_is_archived(files, new) &&
           path_shared_depth(files_sample_folder(files, old), old) ==
               path_shared_depth(files_sample_folder(files, new), new);
}

static bool is_renamed_in_place(Model *model, const SourceFile *own) {
    const Str old_path = own->in[BASE] ? own->path : own->counterpart->path;
    const Str new_path = own->in[BASE] ? own->counterpart->path : own->path;
    Str from = old_path;
    Str to = new_path;
    while (from.length && str_equal(path_name(from), path_name(to))) {
        from = path_folder(from);
        to = path_folder(to);
    }
    return from.length && to.length && str_equal(path_folder(from), path_folder(to)) &&
           names_mean_the_same(&model->rules->files, old_path, new_path) &&
           (from.length == old_path.length || is_renamed_whole(model, from, to));
}

bool file_is_renamed_in_place(Model *model, const ModelFile *file) {
    const SourceFile *source = file->source;
    if (!source->counterpart || str_equal(source->path, source->counterpart->path)) {
        return false;
    }
    Answer *answer = MAP_ENSURE(model->arena, &model->renamed_in_place, KEY_OF(source), Answer);
    if (*answer == NOT_ASKED) {
        *answer = is_renamed_in_place(model, source) ? YES : NO;
    }
    return *answer == YES;
}

bool entity_is_in_renamed_place(Model *model, const Entity *entity) {
    return file_is_renamed_in_place(model, entity->file) && !entity_values_differ(entity) &&
           entity_counterpart(entity)->file->source == entity->file->source->counterpart;
}
