#include "reporters/diagram/frames.h"

/* Frames are made when their first node is placed. These hold one more than the index, and 0 until then. */
typedef struct GroupState {
    size_t scope_count;
    bool has_spare_value; /* one that may be edited, and is not */
    size_t frame, intersect;
} GroupState;

typedef struct ScopeState {
    size_t number; /* in its group, from 1 */
    size_t frame;
} ScopeState;

typedef struct Framer {
    Arena *arena;
    const Result *result;
    Frames frames;
    GroupState *groups;
    ScopeState *scopes;
} Framer;

static size_t group_of(const Framer *framer, size_t scope) {
    return scope == NO_INDEX ? NO_INDEX : framer->result->graph.scopes.items[scope].group;
}

static void survey(Framer *framer, const Outline *outline) {
    const Graph *graph = &framer->result->graph;
    for (size_t scope = 0; scope < graph->scopes.count; scope++) {
        const size_t group = group_of(framer, scope);
        if (group != NO_INDEX) {
            framer->scopes[scope].number = ++framer->groups[group].scope_count;
        }
    }
    for (size_t i = 0; i < graph->values.count; i++) {
        const size_t group = group_of(framer, graph->values.items[i].scope);
        if (group != NO_INDEX && outline->nodes[i].shown && graph->values.items[i].state != VALUE_EDITED) {
            framer->groups[group].has_spare_value = true;
        }
    }
}

static bool tells_something(const Framer *framer, size_t group) {
    if (group == NO_INDEX) {
        return false;
    }
    const GroupState *state = &framer->groups[group];
    const GroupInfo *info = &framer->result->groups.items[group];
    const bool is_forced = info->status == VERDICT_ADJUSTABLE && info->method == METHOD_FORCED;
    return state->has_spare_value || (state->scope_count > 1 && !is_forced);
}

static Str describe_group(const Framer *framer, size_t group) {
    static const char *const METHODS[] = {
        [METHOD_FORCED] = "forced",
        [METHOD_INCREMENTAL] = "solved along one path",
        [METHOD_BONDED] = "solved along bonded paths",
        [METHOD_WHOLE] = "solved as a whole",
    };
    const GroupInfo *info = &framer->result->groups.items[group];
    const char *failure = info->status == VERDICT_REJECTED ? "no repair" : "undecided";
    return str_format(framer->arena, "group %zu: %s", group,
                      info->status == VERDICT_ADJUSTABLE ? METHODS[info->method] : failure);
}

static size_t ensure_frame(Framer *framer, size_t *position, Frame frame) {
    if (!*position) {
        VEC_PUSH(framer->arena, &framer->frames.frames, frame);
        *position = framer->frames.frames.count;
    }
    return *position - 1;
}

/* Frames cannot overlap, so what several scopes hold gets a frame beside them. */
static size_t frame_for(Framer *framer, size_t scope, bool in_intersect) {
    const size_t id = group_of(framer, scope);
    if (!tells_something(framer, id)) {
        return NO_INDEX;
    }
    GroupState *group = &framer->groups[id];
    ScopeState *own = &framer->scopes[scope];
    const Str outcome = describe_group(framer, id);
    if (group->scope_count == 1) {
        const Str title = str_concat(framer->arena, STR("scope of "), outcome);
        return ensure_frame(framer, &own->frame, (Frame){FRAME_SCOPE, NO_INDEX, title});
    }
    const size_t outer = ensure_frame(framer, &group->frame, (Frame){FRAME_GROUP, NO_INDEX, outcome});
    if (in_intersect) {
        return ensure_frame(framer, &group->intersect,
                            (Frame){FRAME_INTERSECT, outer, STR("intersect: in several scopes")});
    }
    const Str title = str_format(framer->arena, "scope %zu of %zu", own->number, group->scope_count);
    return ensure_frame(framer, &own->frame, (Frame){FRAME_SCOPE, outer, title});
}

/* A fold stands in its holder's scope, which keeps the line to it short. */
static void place(Framer *framer, const Outline *outline, size_t node, size_t scope, bool in_intersect) {
    const OutlineNode *own = &outline->nodes[node];
    framer->frames.of_node[node] = own->shown ? frame_for(framer, scope, in_intersect) : NO_INDEX;
    framer->frames.of_fold[node] = folded_is_empty(&own->folded) ? NO_INDEX : frame_for(framer, scope, false);
}

Frames frames_of(Arena *arena, const Result *result, const Outline *outline) {
    const Graph *graph = &result->graph;
    Framer framer = {
        .arena = arena,
        .result = result,
        .frames = {.of_node = ARENA_ARRAY(arena, size_t, outline->top + 1),
                   .of_fold = ARENA_ARRAY(arena, size_t, outline->top + 1)},
        .groups = ARENA_ARRAY(arena, GroupState, result->groups.count),
        .scopes = ARENA_ARRAY(arena, ScopeState, graph->scopes.count),
    };
    survey(&framer, outline);
    place(&framer, outline, outline->top, NO_INDEX, false);
    for (size_t i = 0; i < graph->values.count; i++) {
        place(&framer, outline, i, graph->values.items[i].scope, graph->values.items[i].in_intersect);
    }
    for (size_t i = 0; i < graph->constraints.count; i++) {
        place(&framer, outline, constraint_node(graph, i), graph->constraints.items[i].scope, false);
    }
    return framer.frames;
}
