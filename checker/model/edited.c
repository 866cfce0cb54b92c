#include "model/edited.h"

static bool is_paired_within(const ModelFile *file, const ModelFile *other) {
    VEC_EACH (entity, &file->entities) {
        if (!entity_counterpart(*entity) || entity_counterpart(*entity)->file != other) {
            return false;
        }
    }
    return true;
}

/* Whether matching has nothing more to say about it, whatever becomes of other files. */
static bool is_settled(const Model *model, const ModelFile *file) {
    const Entity *old = entity_counterpart(file_entity(file));
    return !model->files[BASE].count ||
           (old && is_paired_within(file, old->file) && is_paired_within(old->file, file));
}

Model *model_with_edits(const Model *earlier, const NewBytes *edits, size_t count, Error *error) {
    Arena scratch = {0};
    Map edited = {0};
    Map kept = {0};
    for (size_t i = 0; i < count; i++) {
        map_add(&scratch, &edited, KEY_OF(edits[i].file));
    }
    VEC_EACH (file, &earlier->changed_files[HEAD]) {
        const SourceFile *source = (*file)->source;
        if (!map_get(&edited, KEY_OF(source)) && is_settled(earlier, *file)) {
            map_add(&scratch, &kept, KEY_OF(source));
            map_add(&scratch, &kept, KEY_OF(source->counterpart));
        }
    }
    ChangeSet *set = change_with_edits(earlier->arena, earlier->set, edits, count, &kept);
    arena_free(&scratch);
    return model_build(earlier->arena, earlier->rules, set, earlier, error);
}
