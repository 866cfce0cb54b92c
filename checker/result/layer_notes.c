#include "result/layer_notes.h"

#include "model/span.h"
#include "validate/deployed.h"

enum { MOST_LAYERED_VALUES = 3 };

/* A file may hold several Flux Kustomizations, so one of those goes by its name too. */
static Str name_of_layer(Locator *locator, const Entity *layer) {
    const Entity *top = entity_top(layer);
    const Attribute *name = type_name_attribute(top->type);
    const Str own = top != layer && name ? shown_value(locator, (Field){top, name}) : STR_NONE;
    const Str path = layer->file->source->path;
    return own.data ? str_format(locator->model->arena, "\"%.*s\" of %.*s", STR_ARG(own), STR_ARG(path))
                    : path;
}

static const Entity *layer_of(const View *view, const Entity *written) {
    const Entity *position = written;
    // A stand-in has its place in a patch, but its parent in the patched document.
    const ModelFile *file = written->file;
    for (size_t i = 1; entity_is_stand_in(written) && i < file->entities.count; i++) {
        position = file->entities.items[i]->node <= written->node ? file->entities.items[i] : position;
    }
    const Inclusions inclusions = view_inclusions(view, position);
    return inclusions.count ? inclusions.items[0]->layer : NULL;
}

void note_layers(Locator *locator, Validation *validation, const Instance *violation, Finding *finding) {
    const Unit *unit = instance_layered_unit(validation, violation);
    if (!unit) {
        return;
    }
    Arena *arena = validation->arena;
    const View view = {.linker = validation->linker, .revision = HEAD, .unit = unit};
    const Fields fields = instance_layered_fields(validation, violation);
    for (size_t i = 0; i < fields.count && i < MOST_LAYERED_VALUES; i++) {
        const Field field = fields.items[i];
        const Entity *layer = layer_of(&view, field.entity);
        if (layer) {
            const Str text = str_format(arena, "%.*s is set by the layer %.*s",
                                        STR_ARG(field_label(locator->model, field)),
                                        STR_ARG(name_of_layer(locator, layer)));
            VEC_PUSH(arena, &finding->notes, (Note){text, locate_field(locator, field)});
        }
    }
    const Str text =
        str_format(arena, "it breaks in the unit %.*s", STR_ARG(name_of_layer(locator, unit->root)));
    VEC_PUSH(arena, &finding->notes, (Note){text, {.file = STR_NONE}});
}
