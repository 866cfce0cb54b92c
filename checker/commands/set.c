/* `set`. */
#include "commands/commands.h"
#include "commands/values.h"
#include "model/extraction.h"
#include "model/span.h"

static bool have_same_path(const Query *left, const Query *right) {
    bool is_same = left && right && left->steps.count == right->steps.count;
    for (size_t i = 0; is_same && i < left->steps.count; i++) {
        is_same = str_equal(left->steps.items[i].text, right->steps.items[i].text);
    }
    return is_same;
}

/* The attributes that read the place, or would with another value: a targetPort is a number or a name. */
static Fields readers_of(Snapshot *snapshot, const Thing *place) {
    const Fields same =
        place->sort == THING_FIELD ? fields_of_same_text(snapshot, place->field) : (Fields){0};
    Fields fields = {0};
    VEC_EACH (field, &same) {
        const AttributeSource *sources = field->entity->place->sources;
        VEC_EACH (other, &field->entity->type->attributes) {
            const bool is_whole = field_reading(*field)->site == SITE_VALUE;
            if (field_is_written(*field) && !field->entity->type->is_generic &&
                (*other == field->attribute ||
                 (is_whole &&
                  have_same_path(sources[field->attribute->index].path, sources[(*other)->index].path)))) {
                VEC_PUSH(snapshot->arena, &fields, (Field){field->entity, *other});
            }
        }
    }
    return fields;
}

static const Attribute *first_of_sort(const Fields *fields, bool is_string) {
    VEC_EACH (field, fields) {
        if ((field->attribute->member.type.sort == SORT_STRING) == is_string) {
            return field->attribute;
        }
    }
    return NULL;
}

/* A `min` only binds the solver: nobody wants it to scale a workload to 0, but its owner may. */
static bool is_allowed(Proposal *proposal, const Fields *readers, Str text) {
    const Attribute *typed = first_of_sort(readers, false);
    if (!typed || first_of_sort(readers, true) || text_has_placeholder(typed->owner, text)) {
        return true;
    }
    const Sort sort = typed->member.type.sort;
    return value_parse(text, sort).kind != VALUE_UNDEFINED ||
           proposal_refuse(proposal, "it takes a value of the type %s", sort_name(sort));
}

FinishedChange *command_set(const CommandContext *context, const Thing *place, Str value) {
    Proposal proposal = proposal_new(context->snapshot);
    const Fields readers = readers_of(context->snapshot, place);
    NewText new = {*place, value, !first_of_sort(&readers, false) && is_written_as_string(place)};
    const bool is_secret =
        span_is_sensitive(&proposal.locator, proposal_parsed(&proposal, place->file), place->span);
    if (!str_equal(value, place->text) && is_allowed(&proposal, &readers, value)) {
        if (!is_secret) {
            VEC_PUSH(proposal.arena, &proposal.names,
                     (SoughtName){.old_text = place->text, .new_text = value, .file = place->path});
        }
        proposal_new_texts(&proposal, &(NewTexts){&new, 1, 1}, INTENT_SET, ALIASES_ALL);
    }
    return proposal_finish(context, &proposal,
                           str_format(proposal.arena, "set %s to \"%s\"",
                                      proposal_place(&proposal, place->file, place->span),
                                      is_secret ? "***" : proposal_printable(&proposal, value)),
                           NULL);
}
