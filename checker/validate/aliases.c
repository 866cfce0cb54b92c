#include "validate/aliases.h"

#include "validate/mention.h"

static void check_file(Validation *validation, ModelFile *file) {
    VEC_EACH (stale, &file->syntax->stale_aliases) {
        const Field anchor = mention_in_text(validation, file, stale->anchor);
        mention_mark_changed(anchor, mention_in_text(validation, entity_counterpart(file_entity(file))->file,
                                                     stale->old_anchor));
        repeated_text_add_violation(validation,
                                    &(RepeatedText){validation->model->rules->alias_rule,
                                                    mention_in_text(validation, file, stale->alias),
                                                    anchor,
                                                    ROLE_FOLLOWER,
                                                    {.has_repair = true}});
    }
}

void check_aliases(Validation *validation) {
    const Model *model = validation->model;
    VEC_EACH (file, &model->changed_files[HEAD]) {
        if ((*file)->syntax && !(*file)->skip &&
            !files_is_quiet(&model->rules->files, (*file)->source->path)) {
            check_file(validation, *file);
        }
    }
}
