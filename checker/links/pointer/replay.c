#include "links/pointer/replay.h"

static bool is_index(const Leg *leg, const Branch *old) {
    return leg->step.kind == STEP_NAME && !old->spot.key;
}

/* An index means the item that stood there. When that is gone, it means one that was put in its place. */
static Succession follow_index(Outline *outline, const PointerSpec *spec, const Leg *leg, Branch *old,
                               Branch *parent) {
    const Branches here = leg_follow(outline, leg, parent);
    const bool counts_from_end = step_index(&leg->step) == SIZE_MAX;
    Succession succession = branch_succession(outline, spec, old, parent, &spec->names);
    // A scalar has nothing but its text to be known by: [a, b] -> [x, a] did not rename b to x.
    const bool is_other_scalar = succession.next && branch_is(old, NODE_SCALAR) &&
                                 !str_equal(node_text(old->spot.node), node_text(succession.next->spot.node));
    if (is_other_scalar) {
        succession.next = NULL;
    }
    if (counts_from_end || (!succession.next && !succession.is_slot_reused)) {
        succession = (Succession){.next = here.count ? here.items[0] : NULL, .old = succession.old};
    }
    return succession;
}

static Succession follow(Outline *outline, const PointerSpec *spec, const Leg *leg, Branch *old,
                         Branch *parent) {
    if (is_index(leg, old)) {
        return follow_index(outline, spec, leg, old, parent);
    }
    const Branches same = leg->step.kind == STEP_EVERY ? (Branches){0} : leg_follow(outline, leg, parent);
    if (same.count) {
        return (Succession){.next = same.items[0]};
    }
    Str field = leg->step.field;
    const StrList names = field.length ? (StrList){&field, 1, 1} : spec->names;
    Succession succession = branch_succession(outline, spec, old, parent, &names);
    succession.is_slot_reused = false;
    const bool is_named = succession.next && leg_name_in(outline, leg, succession.next).node;
    if (!is_named && leg->step.kind != STEP_EVERY) {
        succession.next = NULL;
    }
    return succession;
}

static Str name_for(Outline *outline, const Leg *leg, Branch *old, Branch *new) {
    if (is_index(leg, old)) {
        const bool has_moved = step_index(&leg->step) != SIZE_MAX && new->position != old->position;
        return has_moved ? str_format(outline->arena, "%zu", new->position) : leg->step.name;
    }
    const Spot name = leg_name_in(outline, leg, new);
    const bool is_still_found = name.node && leg->is_search && leg->step.kind == STEP_SELECT &&
                                str_contains(node_text(name.node), leg->step.name);
    return name.node && !is_still_found ? node_text(name.node) : leg->step.name;
}

Replay pointer_replay(Outline *outline, const PointerSpec *spec, const Legs *old_legs, const Legs *legs,
                      Branch *end, Branch *root) {
    Arena *arena = outline->arena;
    const Branches old_way = branch_way(arena, end);
    Replay replay = {0};
    Branch *parent = root;
    for (size_t depth = 0; depth < legs->count; depth++) {
        const Leg *leg = &legs->items[depth];
        if (depth >= old_way.count) {
            const Branches found = leg_follow(outline, leg, parent);
            replay.is_lost = !found.count && !leg_may_miss(outline, leg, parent);
            if (!found.count) {
                break;
            }
            parent = found.items[0];
            VEC_PUSH(arena, &replay.way, parent);
            VEC_PUSH(arena, &replay.names, leg->step.name);
            continue;
        }
        const Leg *old_leg = &old_legs->items[depth];
        Branch *old = old_way.items[depth];
        Succession succession = follow(outline, spec, old_leg, old, parent);
        if (parent->spot.node->kind != old->parent->spot.node->kind) {
            succession = (Succession){.old = succession.old};
        }
        const Str name = succession.next ? name_for(outline, old_leg, old, succession.next) : STR_NONE;
        if (succession.old && (!succession.next || !str_equal(name, old_leg->step.name))) {
            VEC_PUSH(arena, &replay.changes, succession.old);
        }
        if (!succession.next) {
            replay.is_displaced = succession.is_slot_reused;
            replay.is_lost = replay.is_displaced || !leg_may_miss(outline, leg, parent);
            break;
        }
        parent = succession.next;
        VEC_PUSH(arena, &replay.way, parent);
        VEC_PUSH(arena, &replay.names, name);
    }
    return replay;
}
