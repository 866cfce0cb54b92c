#include "validate/inferred.h"

#include "links/requirement.h"
#include "model/span.h"

static void note_known(bool *is_known, const Attribute *attribute) {
    if (attribute) {
        is_known[attribute->id] = true;
    }
}

static const bool *known_attributes(Validation *validation) {
    const RuleSet *rules = validation->model->rules;
    if (validation->is_known) {
        return validation->is_known;
    }
    bool *is_known = ARENA_ARRAY(validation->arena, bool, rules->attribute_count);
    VEC_EACH (rule, &rules->rules) {
        const Link *link = (*rule)->link;
        if (!link || link->is_inferred) {
            continue;
        }
        VEC_EACH (pair, &link->match) {
            note_known(is_known, pair->from);
            note_known(is_known, pair->to);
        }
        VEC_EACH (pair, &link->agree) {
            note_known(is_known, pair->from);
        }
        note_known(is_known, link->path.attribute);
        note_known(is_known, link->pointer ? link->pointer->attribute : NULL);
        note_known(is_known, link->select.term_value);
        note_known(is_known, link->select.label_value);
    }
    return validation->is_known = is_known;
}

/* What the rules make of one file. */
typedef struct Knowledge {
    Map fields; /* by the node that holds their text */
    Entities marks[MARKS];
    bool has_marks[MARKS];
} Knowledge;

static Knowledge *knowledge_of(Validation *validation, ModelFile *file) {
    Knowledge *knowledge = map_get(&validation->knowledge, KEY_OF(file));
    if (knowledge) {
        return knowledge;
    }
    knowledge = MAP_ENSURE(validation->arena, &validation->knowledge, KEY_OF(file), Knowledge);
    const bool *is_known = known_attributes(validation);
    const FileSyntax *syntax = model_syntax(validation->model, file);
    VEC_EACH (entity, &file->entities) {
        VEC_EACH (attribute, &(*entity)->type->attributes) {
            const Field field = {*entity, *attribute};
            if (field_is_written(field) && (is_known[(*attribute)->id] || (*attribute)->is_key)) {
                const uint32_t node = node_resolve(syntax->nodes[field_reading(field)->node])->index;
                Fields *fields = MAP_ENSURE(validation->arena, &knowledge->fields, KEY_OF(node), Fields);
                VEC_PUSH(validation->arena, fields, field);
            }
        }
    }
    return knowledge;
}

bool part_is_known(Validation *validation, ModelFile *file, uint32_t node, Span part) {
    const Knowledge *knowledge = knowledge_of(validation, file);
    const uint32_t scalar = node_resolve(file->syntax->nodes[node])->index;
    const Fields *fields = map_get(&knowledge->fields, KEY_OF(scalar));
    for (size_t i = 0; fields && i < fields->count; i++) {
        const Reading *reading = field_reading(fields->items[i]);
        if (reading->offset < part.end && part.start < reading->offset + reading->length) {
            return true;
        }
    }
    return false;
}

bool node_is_marked(Validation *validation, ModelFile *file, uint32_t node, Mark mark) {
    Knowledge *knowledge = knowledge_of(validation, file);
    if (!knowledge->has_marks[mark]) {
        knowledge->marks[mark] = file_marks(validation->arena, validation->model->rules, file, mark);
        knowledge->has_marks[mark] = true;
    }
    const Node *inner = file->syntax->nodes[node];
    VEC_EACH (entity, &knowledge->marks[mark]) {
        const Node *outer = file->syntax->nodes[(*entity)->node];
        if (outer->start <= inner->start && inner->end <= outer->end) {
            return true;
        }
    }
    return false;
}

bool inferred_link_applies(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    const BindingState state = instance->binding->state;
    if (state == BINDING_NEW || state == BINDING_REDIRECTED) {
        return false;
    }
    const Field field = link_reference_fields(validation->linker, link, instance->entity).items[0];
    const Reading *reading = field_reading(field);
    ModelFile *file = field.entity->file;
    return field_is_written(field) &&
           !part_is_known(validation, file, reading->node,
                          (Span){reading->offset, reading->offset + reading->length}) &&
           !node_is_marked(validation, file, reading->node,
                           link->path.attribute ? MARK_ELSEWHERE : MARK_UNRELATED);
}
