#include "layers/inputs.h"

#include "links/paths.h"
#include "support/path.h"

static void add_paths_to(Linker *linker, const ModelFile *input, const ModelFile *holder, Entities *inputs) {
    VEC_EACH (rule, &linker->model->rules->rules) {
        const Link *link = (*rule)->link;
        Entities sources = {0};
        if (link && link->path.attribute && !link->is_inferred) {
            entity_add_nested(linker->arena, file_entity(holder), link->from, &sources);
        }
        VEC_EACH (source, &sources) {
            if (str_equal(path_link_destination(linker, link, *source), input->source->path)) {
                VEC_PUSH(linker->arena, inputs, *source);
            }
        }
    }
}

/* Only the files that spell its name are read, and not all that may hold a path. */
static void add_input(Linker *linker, const ModelFile *file, Entities *inputs) {
    VEC_PUSH(linker->arena, inputs, file_entity(file));
    const ModelFiles holders = model_files_naming(linker->model, path_name(file->source->path), NULL, NULL);
    VEC_EACH (holder, &holders) {
        add_paths_to(linker, file, *holder, inputs);
    }
}

static bool has_document_of(Arena *arena, const ModelFile *file, const EntityType *type) {
    Entities documents = {0};
    entity_add_children(arena, file_entity(file), type, &documents);
    return documents.count > 0;
}

Entities inputs_that_name(Linker *linker, const Fields *fields) {
    Model *model = linker->model;
    Entities inputs = {0};
    Map names = {0};
    Map seen = {0};
    VEC_EACH (field, fields) {
        const Entity *document = entity_top(field->entity);
        const Field name = {document, type_name_attribute(document->type)};
        if (!name.attribute || name.attribute->mentions != MENTIONS_UNIT || !field_text(name).length ||
            !map_add(linker->arena, &names, field_text(name))) {
            continue;
        }
        const ModelFiles files = model_files_naming(model, field_text(name), NULL, NULL);
        VEC_EACH (file, &files) {
            if (!(*file)->skip && map_add(linker->arena, &seen, KEY_OF(*file)) &&
                !has_document_of(linker->arena, *file, document->type)) {
                add_input(linker, *file, &inputs);
            }
        }
    }
    return inputs;
}
