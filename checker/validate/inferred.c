#include "validate/inferred.h"

#include "links/copies.h"
#include "links/paths.h"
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

/* A layer may copy the value into a field that a rule knows. */
static bool field_is_known(Validation *validation, Field field) {
    const bool *is_known = known_attributes(validation);
    const Fields copies = field_copies(validation->linker, field);
    VEC_EACH (copy, &copies) {
        if (is_known[copy->attribute->id]) {
            return true;
        }
    }
    return is_known[field.attribute->id] || field.attribute->is_key;
}

static void note_if_known(Validation *validation, Knowledge *knowledge, Field field) {
    if (field_is_written(field) && field_is_known(validation, field)) {
        const FileSyntax *syntax = model_syntax(validation->model, field.entity->file);
        const uint32_t node = node_resolve(syntax->nodes[field_reading(field)->node])->index;
        Fields *fields = MAP_ENSURE(validation->arena, &knowledge->fields, KEY_OF(node), Fields);
        VEC_PUSH(validation->arena, fields, field);
    }
}

static Knowledge *knowledge_of(Validation *validation, ModelFile *file) {
    Knowledge *knowledge = map_get(&validation->knowledge, KEY_OF(file));
    if (knowledge) {
        return knowledge;
    }
    knowledge = MAP_ENSURE(validation->arena, &validation->knowledge, KEY_OF(file), Knowledge);
    model_syntax(validation->model, file); // The callers look at its nodes.
    VEC_EACH (entity, &file->entities) {
        VEC_EACH (attribute, &(*entity)->type->attributes) {
            note_if_known(validation, knowledge, (Field){*entity, *attribute});
        }
    }
    const Fields stand_ins = file_stand_ins(validation->linker, file);
    VEC_EACH (stand_in, &stand_ins) {
        note_if_known(validation, knowledge, *stand_in);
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
        if (node_holds(file->syntax->nodes[(*entity)->node], inner)) {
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
    if (state == BINDING_DELETED && link->path.attribute &&
        path_link_leads_on_from_above(validation->linker, link, instance->entity)) {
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
