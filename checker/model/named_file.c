#include "model/named_file.h"

static const ModelFile *read_as(Model *model, ModelFile *file, const Place *place) {
    file_ensure_read(file);
    if (file->reader != YAML_READER || file->skip) {
        return NULL;
    }
    Arena scratch = {0};
    ModelFile *form = file_new(model->arena, model->rules, file->source, file->id);
    form->reader = file->reader;
    form->syntax = model_syntax(model, file);
    const Extractor extractor = {.rules = model->rules,
                                 .arena = model->arena,
                                 .scratch = &scratch,
                                 .matcher = model->matcher,
                                 .only = place};
    extract_entities(&extractor, &form->syntax->tree, form);
    arena_free(&scratch);
    return form->skip ? NULL : form;
}

static void pair_by_key(Arena *scratch, const Entity *old, const Entity *new) {
    entities_pair(old, new);
    Entities before = {0};
    Entities after = {0};
    entity_add_children(scratch, old, NULL, &before);
    entity_add_children(scratch, new, NULL, &after);
    size_t first_open = 0;
    VEC_EACH (child, &after) {
        while (first_open < before.count && entity_counterpart(before.items[first_open])) {
            first_open++;
        }
        for (size_t i = first_open; i < before.count && !entity_counterpart(*child); i++) {
            const Entity *other = before.items[i];
            if (!entity_counterpart(other) && other->type == (*child)->type &&
                entities_share_key(other, *child)) {
                pair_by_key(scratch, other, *child);
            }
        }
    }
}

NamedFile named_file_read(Model *model, ModelFile *file, const Place *place) {
    const ModelFile *form = read_as(model, file, place);
    const Entity *counterpart = entity_counterpart(file_entity(file));
    if (counterpart == file_entity(file)) {
        return (NamedFile){{form, form}};
    }
    const ModelFile *other = counterpart ? read_as(model, counterpart->file, place) : NULL;
    NamedFile named = {0};
    named.in[BASE] = file->source->in[BASE] ? form : other;
    named.in[HEAD] = file->source->in[BASE] ? other : form;
    if (form && other) {
        Arena scratch = {0};
        pair_by_key(&scratch, file_entity(named.in[BASE]), file_entity(named.in[HEAD]));
        arena_free(&scratch);
    }
    return named;
}
