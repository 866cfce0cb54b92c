#include "links/pointer/walk.h"

Spot leg_name_in(Outline *outline, const Leg *leg, Branch *branch) {
    Str field = leg->step.field;
    const bool has_name = leg->step.kind == STEP_SELECT || (leg->step.kind == STEP_NAME && branch->spot.key);
    const bool wants_mapping = leg->step.kind == STEP_SELECT && field.length;
    return has_name && !(wants_mapping && !branch_is(branch, NODE_MAPPING))
               ? branch_name(outline, branch, &(StrList){&field, 1, 1})
               : (Spot){0};
}

static Branches selected_items(Outline *outline, const Leg *leg, Branch *list) {
    Branches exact = {0};
    Branches containing = {0};
    VEC_EACH (item, branch_children(outline, list)) {
        const Spot name = leg_name_in(outline, leg, *item);
        if (name.node && str_equal(node_text(name.node), leg->step.name)) {
            VEC_PUSH(outline->arena, &exact, *item);
        } else if (name.node && leg->is_search && str_contains(node_text(name.node), leg->step.name)) {
            VEC_PUSH(outline->arena, &containing, *item);
        }
    }
    return exact.count ? exact : containing;
}

static Branch *indexed_item(Outline *outline, const Leg *leg, Branch *list) {
    const Branches *items = branch_children(outline, list);
    const size_t from_end = step_index_from_end(&leg->step);
    const size_t index =
        from_end && from_end <= items->count ? items->count - from_end : step_index(&leg->step);
    return !leg->is_position && index < items->count ? items->items[index] : NULL;
}

Branches leg_follow(Outline *outline, const Leg *leg, Branch *branch) {
    Branches found = {0};
    const bool is_list = branch_is(branch, NODE_SEQUENCE);
    if (leg->step.kind == STEP_NAME) {
        Branch *child =
            is_list ? indexed_item(outline, leg, branch) : branch_find(outline, branch, leg->step.name);
        if (child) {
            VEC_PUSH(outline->arena, &found, child);
        }
    } else if (is_list) {
        found = leg->step.kind == STEP_SELECT ? selected_items(outline, leg, branch)
                                              : *branch_children(outline, branch);
    }
    return found;
}

bool leg_may_miss(Outline *outline, const Leg *leg, Branch *branch) {
    if (leg->may_be_missing) {
        return true;
    }
    if (!branch_is(branch, NODE_SEQUENCE)) {
        return leg->may_lack_key && branch_is(branch, NODE_MAPPING);
    }
    return leg->is_position && (step_index_from_end(&leg->step) ||
                                step_index(&leg->step) <= branch_children(outline, branch)->count);
}

static bool is_placeholder(const Link *link, const Node *node) {
    VEC_EACH (marker, link->from->placeholders) {
        if (node && node->kind == NODE_SCALAR && str_contains(node_text(node), *marker)) {
            return true;
        }
    }
    return node && node->is_opaque;
}

/* "[name=web-.*]" is a regular expression where it is searched for. */
static bool is_expression(const Leg *leg) {
    for (size_t i = 0; leg->is_search && leg->step.kind == STEP_SELECT && i < leg->step.name.length; i++) {
        if (strchr("^$*+?(){}[|\\", leg->step.name.data[i])) {
            return true;
        }
    }
    return false;
}

/* A replacement goes on into the YAML or JSON that a string holds. */
static bool may_write_into_text(const Leg *leg, Branch *branch) {
    return leg->is_search && branch_is(branch, NODE_SCALAR) &&
           (str_contains(node_text(branch->spot.node), STR(": ")) ||
            str_contains(node_text(branch->spot.node), STR("\":")));
}

static bool has_placeholder_child(Outline *outline, const Link *link, const Leg *leg, Branch *branch) {
    VEC_EACH (child, branch_children(outline, branch)) {
        if (is_placeholder(link, leg_name_in(outline, leg, *child).node)) {
            return true;
        }
    }
    return false;
}

/* The same, worked out once for the 2,000 pointers that miss one schema among 2,000. */
static bool has_placeholder_key(Outline *outline, const Link *link, const Leg *leg, Branch *branch) {
    const void *const key[] = {link, branch};
    bool *answer = map_get(&outline->placeholder_keys, KEY_OF(key));
    if (!answer) {
        answer = MAP_ENSURE(outline->arena, &outline->placeholder_keys, KEY_OF(key), bool);
        *answer = has_placeholder_child(outline, link, leg, branch);
    }
    return *answer;
}

static bool may_hide_child(Outline *outline, const Link *link, const Leg *leg, Branch *branch) {
    VEC_EACH (key, &link->pointer->open) {
        if (branch_find(outline, branch, *key)) {
            return true;
        }
    }
    if ((leg->step.kind == STEP_NAME ? has_placeholder_key : has_placeholder_child)(outline, link, leg,
                                                                                    branch)) {
        return true;
    }
    return is_placeholder(link, branch->spot.node) || is_expression(leg) || may_write_into_text(leg, branch);
}

/* Where the items of several layers end up is not known, so an index may mean any of them. */
static Branches merged_items(Outline *outline, const Branches *branches) {
    Branches items = {0};
    const Entity *first_layer = NULL;
    bool is_merged = false;
    VEC_EACH (branch, branches) {
        if (!branch_is(*branch, NODE_SEQUENCE)) {
            continue;
        }
        first_layer = first_layer ? first_layer : (*branch)->root;
        is_merged |= (*branch)->root != first_layer;
        VEC_EACH (item, branch_children(outline, *branch)) {
            VEC_PUSH(outline->arena, &items, *item);
        }
    }
    return is_merged ? items : (Branches){0};
}

static Branches take_step(Outline *outline, const Leg *leg, Walk *walk) {
    const size_t index = step_index(&leg->step);
    const Branches merged =
        index != SIZE_MAX && walk->ends.count > 1 ? merged_items(outline, &walk->ends) : (Branches){0};
    if (merged.count && index < merged.count + leg->is_position) {
        walk->is_loose = true;
        return merged;
    }
    Branches next = {0};
    VEC_EACH (branch, &walk->ends) {
        const Branches found = leg_follow(outline, leg, *branch);
        VEC_EACH (child, &found) {
            VEC_PUSH(outline->arena, &next, *child);
        }
    }
    return next;
}

Walk pointer_walk(Outline *outline, const Link *link, const Legs *legs, Branches roots) {
    Walk walk = {.ends = roots, .is_unknown = !roots.count};
    for (; walk.depth < legs->count; walk.depth++) {
        const Leg *leg = &legs->items[walk.depth];
        const Branches next = take_step(outline, leg, &walk);
        if (next.count) {
            walk.ends = next;
            continue;
        }
        VEC_EACH (branch, &walk.ends) {
            walk.resolves |= leg_may_miss(outline, leg, *branch);
        }
        for (size_t i = 0; !walk.resolves && i < walk.ends.count; i++) {
            walk.is_unknown |= may_hide_child(outline, link, leg, walk.ends.items[i]);
        }
        return walk;
    }
    walk.resolves = roots.count > 0;
    return walk;
}
