#include "layers/inputs.h"

#include "links/paths.h"

static void add_input(Linker *linker, const ModelFile *file, Entities *inputs) {
    VEC_PUSH(linker->arena, inputs, file_entity(file));
    VEC_EACH (rule, &linker->model->rules->rules) {
        const Link *link = (*rule)->link;
        if (!link || !link->path.attribute || link->is_inferred) {
            continue;
        }
        const Entities sources = path_link_sources(linker, link, file_entity(file));
        VEC_EACH (source, &sources) {
            if (entity_is_in(*source, HEAD) &&
                str_equal(path_link_destination(linker, link, *source), file->source->path)) {
                VEC_PUSH(linker->arena, inputs, *source);
            }
        }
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
