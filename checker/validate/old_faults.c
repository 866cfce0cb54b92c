#include "validate/old_faults.h"

typedef struct Tally {
    Arena *arena;
    Revision revision;
    const Faults *excused; /* NULL when every fault counts */
    Faults counted;        /* as many of each as are excused */
    bool has_unexcused;
} Tally;

Str clause_key(Arena *arena, const Clause *clause, Revision revision) {
    Buf key = {.arena = arena};
    buf_add(&key, KEY_OF(clause->expr));
    for (; clause; clause = clause->outer) {
        const Entity *item = clause->item;
        if (item && revision == BASE && entity_counterpart(item)) {
            item = entity_counterpart(item);
        }
        if (item) {
            buf_add(&key, KEY_OF(item));
        }
    }
    return buf_str(&key);
}

size_t faults_count(const Faults *faults, Str key) {
    const size_t *count = map_get(faults, key);
    return count ? *count : 0;
}

static void count_fault(void *context, const Clause *clause) {
    Tally *tally = context;
    const Str key = clause_key(tally->arena, clause, tally->revision);
    if (tally->excused && faults_count(&tally->counted, key) == faults_count(tally->excused, key)) {
        tally->has_unexcused = true;
    } else {
        ++*MAP_ENSURE(tally->arena, &tally->counted, key, size_t);
    }
}

static Tally tally_faults(Arena *arena, View view, const Formula *invariant, const Entity *entity,
                          const Faults *excused) {
    Tally tally = {.arena = arena, .revision = view.revision, .excused = excused};
    Evaluator evaluator = {.scratch = arena,
                           .read = view_read,
                           .read_previous = view_read_previous,
                           .context = &view,
                           .matcher = view.linker->model->matcher};
    visit_broken_clauses(&evaluator, invariant, value_entity(entity), count_fault, &tally);
    return tally;
}

Faults old_faults(Arena *arena, const View *head, const Formula *invariant, const Entity *entity) {
    const View as_left = {.linker = head->linker, .revision = HEAD, .unit = head->unit};
    if (!entity_counterpart(entity)) {
        // Nothing is known of a file that the base could not read, so any fault in it may be old.
        return entity_has_skipped_counterpart_file(entity)
                   ? tally_faults(arena, as_left, invariant, entity, NULL).counted
                   : (Faults){0};
    }
    const View base = {.linker = head->linker, .revision = BASE, .unit = head->unit};
    const Faults before = tally_faults(arena, base, invariant, entity_counterpart(entity), NULL).counted;
    return before.count ? tally_faults(arena, as_left, invariant, entity, &before).counted : before;
}

bool has_only_old_faults(const View *head, const Formula *invariant, const Entity *entity) {
    Arena scratch = {0};
    const Faults excused = old_faults(&scratch, head, invariant, entity);
    const bool are_all_old =
        excused.count && !tally_faults(&scratch, *head, invariant, entity, &excused).has_unexcused;
    arena_free(&scratch);
    return are_all_old;
}
