#include "validate/unparsable.h"

#include "links/units.h"
#include "support/text.h"

static bool is_newly_malformed(Model *model, ModelFile *file) {
    const SourceFile *old = file->source->counterpart;
    const ModelFile *before = old ? model_listed_file(model, BASE, old->path) : NULL;
    return file->skip == SKIP_MALFORMED && model_syntax(model, file)->tree.problem.data &&
           !(before && file_has_unread_part(before)) && !file->is_archived &&
           !files_is_quiet(&model->rules->files, file->source->path);
}

bool refuse_unparsable_in_units(Linker *linker) {
    Model *model = linker->model;
    VEC_EACH (item, &model->changed_files[HEAD]) {
        ModelFile *file = *item;
        if (!model->set->is_audit && is_newly_malformed(model, file) &&
            file_inclusions(linker, file, HEAD)->count) {
            error_place(model->error, file->source->path, file->skip_line, file->skip_column);
            return FAIL(model->error, "%s: %s", text_printable(model->arena, file->source->path).data,
                        text_printable(model->arena, file->skip_reason).data);
        }
    }
    return true;
}
