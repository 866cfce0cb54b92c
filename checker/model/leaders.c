#include "model/leaders.h"

#include "model/span.h"

static const bool *link_targets(const Model *model) {
    bool *is_target = ARENA_ARRAY(model->arena, bool, model->rules->attribute_count);
    VEC_EACH (rule, &model->rules->rules) {
        const Link *link = (*rule)->link;
        for (size_t i = 0; link && i < link->match.count; i++) {
            is_target[link->match.items[i].to->id] = !link->match.items[i].to->is_fixed;
        }
        if (link && link->select.label_value) {
            is_target[link->select.label_value->id] = true;
        }
    }
    return is_target;
}

Fields changed_leaders(const Model *model) {
    const bool *is_target = link_targets(model);
    Fields leaders = {0};
    VEC_EACH (entity, &model->changed[BASE]) {
        const Entity *now = entity_counterpart(*entity);
        VEC_EACH (attribute, &(*entity)->type->attributes) {
            const Field field = {*entity, *attribute};
            if (is_target[(*attribute)->id] && field_is_written(field) &&
                (now ? !fields_agree(field, (Field){now, *attribute})
                     : *attribute == type_name_attribute((*entity)->type))) {
                VEC_PUSH(model->arena, &leaders, field);
            }
        }
    }
    return leaders;
}
