#include "result/bound_notes.h"

#include "adjust/spelling.h"
#include "model/span.h"

/* A quota over hundreds of workloads may pass one kind of bound in each of them. */
enum { MOST_OF_A_KIND = 2 };

static void add_limit(Locator *locator, Field field, const char *words, Value limit, Buf *limits) {
    const Str text = spell_value(locator->model, field, limit);
    if (text.data) {
        buf_format(limits, "%s%s %.*s", limits->length ? " and " : "", words,
                   STR_ARG(shown_as(locator, field, text)));
    }
}

static Note note_of(Locator *locator, const Bound *bound) {
    Arena *arena = locator->model->arena;
    if (!bound->use) {
        return (Note){bound->spec->reason, locate_field(locator, bound->instance->place)};
    }
    const Field field = bound->use->field;
    Buf limits = {.arena = arena};
    add_limit(locator, field, "at least", bound->min, &limits);
    add_limit(locator, field, "at most", bound->max, &limits);
    const Str text = limits.length ? str_format(arena, "%.*s must be %s, because %.*s",
                                                STR_ARG(field_label(locator->model, field)), limits.data,
                                                STR_ARG(bound->spec->reason))
                                   : bound->spec->reason;
    return (Note){text, locate_field(locator, field)};
}

void note_passed_bounds(Locator *locator, const Bounds *bounds, Finding *finding) {
    Arena *arena = locator->model->arena;
    Map counts = {0};
    Map named = {0};
    VEC_EACH (bound, bounds) {
        // Two quotas, or two units, may bring the same bound.
        const uint64_t key[] = {str_hash(bound->spec->reason), bound->use
                                                                   ? (uintptr_t)bound->use->cell
                                                                   : (uintptr_t)bound->instance->entity};
        size_t *count = MAP_ENSURE(arena, &counts, bound->spec->reason, size_t);
        if (*count < MOST_OF_A_KIND && map_add(arena, &named, KEY_OF(key))) {
            ++*count;
            VEC_PUSH(arena, &finding->notes, note_of(locator, bound));
        }
    }
}
