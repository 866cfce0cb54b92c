#include "links/pointer/legs.h"

typedef enum Action {
    ACTION_READ,
    ACTION_ADD,
    ACTION_REMOVE,
    ACTION_REPLACE,
    ACTION_WRITE,
    ACTION_CREATE
} Action;

typedef struct Pointer {
    Action action;
    PointerSteps steps;
} Pointer;

static Action action_of(Arena *arena, View *view, const Link *link, const Entity *source) {
    static const char *const NAMES[] = {
        [ACTION_READ] = "read",       [ACTION_ADD] = "add",     [ACTION_REMOVE] = "remove",
        [ACTION_REPLACE] = "replace", [ACTION_WRITE] = "write", [ACTION_CREATE] = "create"};
    const Formula *formula = link->pointer->action;
    const Value name = formula ? view_evaluate(view, arena, link->rule, formula, source) : (Value){0};
    for (size_t i = 0; name.kind == VALUE_STRING && i < COUNT_OF(NAMES); i++) {
        if (str_is(name.text, NAMES[i])) {
            return (Action)i;
        }
    }
    return ACTION_READ;
}

static bool read_pointer(Arena *arena, View *view, const Link *link, const Entity *source, Pointer *pointer) {
    const Str text = field_text((Field){source, link->pointer->attribute});
    if (!text.data || (link->when && !view_test(view, link->rule, link->when, source))) {
        return false;
    }
    pointer->action = action_of(arena, view, link, source);
    return pointer_parse(arena, link->pointer->syntax, text, &pointer->steps);
}

static bool is_in_list(const PointerStep *step) {
    return step->kind != STEP_NAME || step_index(step) != SIZE_MAX || step_index_from_end(step);
}

/* "0" and "[name=api]" may well be the same item. */
static bool may_be_same(const PointerStep *left, const PointerStep *right) {
    return left->kind == right->kind ? str_equal(left->name, right->name)
                                     : is_in_list(left) && is_in_list(right);
}

static size_t shared_depth(const Pointer *left, const Pointer *right) {
    size_t depth = 0;
    while (depth < left->steps.count && depth < right->steps.count &&
           may_be_same(&left->steps.items[depth], &right->steps.items[depth])) {
        depth++;
    }
    return depth;
}

/* Whether it inserts or removes an item at this depth, so that the later ones move. */
static bool shifts_items(const Pointer *pointer, size_t depth) {
    return (pointer->action == ACTION_ADD || pointer->action == ACTION_REMOVE) &&
           depth + 1 == pointer->steps.count && step_index(&pointer->steps.items[depth]) != SIZE_MAX;
}

static void allow_for_indexes(Legs *legs, const Pointer *own, const Pointer *other, bool is_earlier) {
    const size_t shared = shared_depth(own, other);
    for (size_t depth = 0; depth <= shared && depth < legs->count && depth < other->steps.count; depth++) {
        Leg *leg = &legs->items[depth];
        const size_t index = step_index(&other->steps.items[depth]);
        if (step_index(&leg->step) == SIZE_MAX || index == SIZE_MAX) {
            continue;
        }
        leg->is_entangled |= shifts_items(own, depth) || shifts_items(other, depth);
        if (is_earlier && shifts_items(other, depth) && index <= step_index(&leg->step)) {
            legs->count = depth;
        }
    }
}

static void allow_for_writer(Legs *legs, const Pointer *own, const Pointer *writer) {
    const size_t shared = shared_depth(own, writer);
    const size_t last = writer->steps.count - 1;
    if (writer->action == ACTION_READ || writer->action == ACTION_REMOVE || !writer->steps.count) {
        return;
    }
    // Where the writer's own way is missing, that is the writer's fault, if it is one at all.
    const bool goes_all_the_way = shared == writer->steps.count;
    for (size_t depth = 0; depth < legs->count && depth <= shared; depth++) {
        Leg *leg = &legs->items[depth];
        const bool is_created = depth < shared && (goes_all_the_way || writer->action == ACTION_CREATE);
        const bool is_appended = depth == last && writer->action == ACTION_ADD &&
                                 is_in_list(&writer->steps.items[last]) && is_in_list(&leg->step);
        leg->may_be_missing |= is_created || is_appended;
    }
    if (goes_all_the_way && legs->count > shared) {
        legs->count = shared;
    }
}

/* Only the operations of one list are known to run in the order in which they stand. */
static bool may_run_before(const Entity *other, const Entity *source) {
    return other->parent != source->parent || other->index < source->index;
}

static void allow_for_other(View *view, Legs *legs, const Pointer *own, const Entity *source,
                            const Entity *other) {
    ARENA_ON_STACK(scratch);
    VEC_EACH (rule, &view->linker->model->rules->rules) {
        const Link *link = (*rule)->link;
        Pointer pointer = {0};
        if (!link || !link->pointer || link->from != other->type ||
            !read_pointer(&scratch, view, link, other, &pointer)) {
            continue;
        }
        allow_for_indexes(legs, own, &pointer, may_run_before(other, source));
        if (may_run_before(other, source)) {
            allow_for_writer(legs, own, &pointer);
        }
    }
    arena_free(&scratch);
}

bool pointer_legs(View *view, const Link *link, const Entity *source, Legs *legs) {
    Pointer own = {0};
    if (!read_pointer(view->linker->arena, view, link, source, &own)) {
        return false;
    }
    VEC_EACH (step, &own.steps) {
        const bool is_last = legs->count + 1 == own.steps.count;
        const Leg leg = {.step = *step,
                         .may_be_missing = own.action == ACTION_CREATE,
                         .may_lack_key =
                             is_last && (own.action == ACTION_ADD || own.action == ACTION_REPLACE),
                         .is_position = is_last && own.action == ACTION_ADD,
                         .is_search = own.action == ACTION_WRITE || own.action == ACTION_CREATE};
        VEC_PUSH(view->linker->arena, legs, leg);
    }
    const Formula *formula = link->pointer->others;
    const Entities others = formula ? view_entities(view, link->rule, formula, source) : (Entities){0};
    VEC_EACH (other, &others) {
        if (*other != source) {
            allow_for_other(view, legs, &own, source, *other);
        }
    }
    return true;
}
