#include "adjust/members.h"

#include "adjust/derived.h"

Members group_members(const Problem *problem, const Group *group) {
    Members members = {.problem = problem, .group = group};
    VEC_EACH (cell, &group->cells) {
        map_add(problem->validation->arena, &members.cells, KEY_OF(problem->cells.items[*cell].cell));
    }
    return members;
}

bool members_hold(const Members *members, const Cell *cell) {
    return map_get(&members->cells, KEY_OF(cell)) != NULL;
}

static bool is_made_from_member(const Members *members, Field field) {
    Validation *validation = members->problem->validation;
    const Fields sources = field_sources(validation->arena, field);
    VEC_EACH (source, &sources) {
        if ((!source->attribute->is_fixed && members_hold(members, validation_cell(validation, *source))) ||
            is_made_from_member(members, *source)) {
            return true;
        }
    }
    return false;
}

bool members_have_heirs(const Members *members) {
    VEC_EACH (constraint, &members->group->constraints) {
        const Instance *instance = members->problem->constraints.items[*constraint];
        VEC_EACH (use, &instance->uses) {
            if (instance_looks_through(instance, use->field) && is_made_from_member(members, use->field)) {
                return true;
            }
        }
    }
    return false;
}

bool members_share_an_anchor(const Members *members) {
    Map seen = {0};
    VEC_EACH (cell, &members->group->cells) {
        const void *anchor = members->problem->graph.cells.items[*cell].anchor;
        if (anchor && !map_add(members->problem->validation->arena, &seen, KEY_OF(anchor))) {
            return true;
        }
    }
    return false;
}
