#include "template/access.h"

#include "support/map.h"

typedef struct Inquiry {
    Arena scratch;
    Map visited;
    GuardTest *test;
    void *context;
} Inquiry;

/* The first way that is not guarded ends the inquiry, so one that was visited before was guarded. */
static bool is_guarded(Inquiry *inquiry, const Guard *guard) {
    for (; guard->outer; guard = guard->outer) {
        VEC_EACH (tested, &guard->tested) {
            if (inquiry->test(inquiry->context, *tested, guard->is_else)) {
                return true;
            }
        }
    }
    if (!map_add(&inquiry->scratch, &inquiry->visited, KEY_OF(guard))) {
        return true;
    }
    VEC_EACH (caller, &guard->callers) {
        if (!is_guarded(inquiry, *caller)) {
            return false;
        }
    }
    return guard->callers.count > 0;
}

bool guard_tests(const Guard *guard, GuardTest *test, void *context) {
    Inquiry inquiry = {.test = test, .context = context};
    const bool found = is_guarded(&inquiry, guard);
    arena_free(&inquiry.scratch);
    return found;
}
