#include "validate/reach.h"

const Entities *reach_before(const Formula *formula, const Entities *reach, size_t read,
                             const Entities *only_self) {
    for (size_t i = 0; i < read; i++) {
        if (formula->reads.items[i] == formula->reads.items[read]->before) {
            return &reach[i];
        }
    }
    return only_self;
}

Entities *invariant_reach(View *view, const Formula *invariant, const Entity *self) {
    Arena *arena = view->linker->arena;
    const Routes *reads = &invariant->reads;
    Entities *reach = ARENA_ARRAY(arena, Entities, reads->count + 1);
    const Entities only_self = {(const Entity **)arena_copy(arena, (const void *)&self, sizeof(Entity *)), 1,
                                1};
    for (size_t i = 0; i < reads->count; i++) {
        const Route *route = reads->items[i];
        const Entities *from = reach_before(invariant, reach, i, &only_self);
        if (route->step->kind == MEMBER_ATTRIBUTE) {
            reach[i] = *from;
            continue;
        }
        VEC_EACH (entity, from) {
            const Entities found = view_navigate(view, arena, route->step, *entity);
            VEC_EACH (next, &found) {
                VEC_PUSH(arena, &reach[i], *next);
            }
        }
        entities_normalize(&reach[i]);
    }
    return reach;
}
