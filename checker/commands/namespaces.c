#include "commands/namespaces.h"

#include "model/span.h"

static Str value_set_by(const ModelFile *layer, const Transform *transform) {
    VEC_EACH (entity, &layer->entities) {
        if ((*entity)->type == transform->value->owner) {
            return field_text((Field){*entity, transform->value});
        }
    }
    return STR_NONE;
}

static bool is_offered(const Proposal *proposal, const Thing *thing) {
    VEC_EACH (offer, &proposal->offers) {
        if (thing_compare(&offer->thing, thing) == 0) {
            return true;
        }
    }
    return false;
}

static void offer_in_file(Proposal *proposal, const ModelFile *file, const Transform *transform, Str old,
                          Str new) {
    VEC_EACH (entity, &file->entities) {
        const bool is_layer = (*entity)->type == transform->value->owner;
        const Field field = {*entity, is_layer ? transform->value : transform->target};
        if (field.attribute->owner != (*entity)->type || !field_is_written(field) ||
            !str_equal(field_text(field), old)) {
            continue;
        }
        const Thing thing = thing_of_field(proposal->snapshot, field);
        if (!is_offered(proposal, &thing) && !proposal_is_sealed(proposal, thing.file, thing.span)) {
            VEC_PUSH(proposal->arena, &proposal->offers,
                     (OwnGuess){thing, new,
                                str_format(proposal->arena, "if what moves is to run in \"%.*s\" too",
                                           STR_ARG(new))});
        }
    }
}

void proposal_offer_namespace(Proposal *proposal, Str moved, const ModelFile *from, const ModelFile *to) {
    const SourceFiles files = proposal_files_at(proposal, moved);
    VEC_EACH (unit, &proposal->snapshot->model->rules->units) {
        VEC_EACH (transform, &unit->transforms) {
            const Str old = value_set_by(from, transform);
            const Str new = value_set_by(to, transform);
            const bool differs =
                transform->kind == TRANSFORM_SET && old.length && new.length && !str_equal(old, new);
            for (size_t i = 0; differs && i < files.count; i++) {
                offer_in_file(proposal, snapshot_file(proposal->snapshot, files.items[i]->path), transform,
                              old, new);
            }
        }
    }
}
