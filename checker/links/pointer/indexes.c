#include "links/pointer/indexes.h"

bool legs_take_an_index(const Legs *legs) {
    VEC_EACH (leg, legs) {
        if (step_index(&leg->step) != SIZE_MAX) {
            return true;
        }
    }
    return false;
}

static bool differ_only_in_indexes(const Legs *left, const Legs *right) {
    bool agree = left->count == right->count;
    for (size_t i = 0; agree && i < left->count; i++) {
        const PointerStep *own = &left->items[i].step;
        const PointerStep *other = &right->items[i].step;
        agree = str_equal(own->name, other->name) ||
                (step_index(own) != SIZE_MAX && step_index(other) != SIZE_MAX);
    }
    return agree;
}

static Entities siblings_of(Arena *arena, const Entity *source) {
    Entities siblings = {0};
    entity_add_children(arena, source->parent, source->type, &siblings);
    return siblings;
}

bool indexes_were_made_to_fit(View view, const Link *link, const Entity *source, const Legs *legs) {
    if (!legs_take_an_index(legs)) {
        return false;
    }
    const Entities siblings = siblings_of(view.linker->arena, source);
    VEC_EACH (sibling, &siblings) {
        Legs other = {0};
        if (!entity_counterpart(*sibling) && pointer_legs(&view, link, *sibling, &other) &&
            differ_only_in_indexes(&other, legs)) {
            return true;
        }
    }
    return siblings.count < siblings_of(view.linker->arena, entity_counterpart(source)).count;
}
