#include "tests/unit/workbench.h"

#include <stdlib.h>

#include "adjust/solve.h"
#include "language/load.h"
#include "support/limits.h"

void add_text_file(Arena *arena, TextFiles *files, const char *path, Str text) {
    VEC_PUSH(arena, files, (TextFile){str_copy(arena, str_from(path)), text, STR_NONE});
}

static SourceFile *loaded_file(Arena *arena, const TextFile *text, Revision revision) {
    SourceFile *file = source_new_file(arena, text->path, FILE_REGULAR);
    file->bytes = text->text;
    file->loaded = file->in[revision] = true;
    return file;
}

static ChangeSet *change_between(Arena *arena, const TextFiles *base, const TextFiles *head) {
    ChangeSet *set = ARENA_NEW(arena, ChangeSet);
    *set = (ChangeSet){.arena = arena, .jobs = 1, .folders = {-1, -1}};
    VEC_EACH (text, base) {
        VEC_PUSH(arena, &set->files[BASE], loaded_file(arena, text, BASE));
    }
    source_sort(&set->files[BASE]);
    VEC_EACH (text, head) {
        SourceFile *old =
            source_find(&set->files[BASE], text->moved_from.data ? text->moved_from : text->path);
        SourceFile *file = old && !text->moved_from.data && str_equal(old->bytes, text->text)
                               ? old
                               : loaded_file(arena, text, HEAD);
        file->in[HEAD] = true;
        file->counterpart = old;
        if (old) {
            old->counterpart = file;
        }
        VEC_PUSH(arena, &set->files[HEAD], file);
    }
    source_sort(&set->files[HEAD]);
    return set;
}

Model *workbench_model(Arena *arena, const TextFiles *base, const TextFiles *head, Error *error) {
    ChangeSet *set = change_between(arena, base, head);
    const RuleSet *rules = rules_load(arena, set, NULL, error);
    return rules ? model_build(arena, rules, set, NULL, error) : NULL;
}

Result *workbench_check(Arena *arena, const TextFiles *base, const TextFiles *head, Strategy strategy,
                        Error *error) {
    enum { PATIENT = 100 * DEFAULT_TIMEOUT_SECONDS };
    Model *model = workbench_model(arena, base, head, error);
    Validation *validation = model ? validate(model, COVER_BUNDLE) : NULL;
    Plan *plan = validation ? plan_new(validation, strategy) : NULL;
    const bool is_planned = plan &&
                            plan_solve(plan, &(AdjustOptions){.strategy = strategy, .timeout = PATIENT}) &&
                            plan_verify(plan);
    return is_planned ? result_of_plan(plan, &(BuildOptions){.wants_graph = true}) : NULL;
}

TextFiles workbench_patched(Arena *arena, const TextFiles *head, const Result *result) {
    TextFiles patched = {0};
    VEC_EACH (file, head) {
        TextFile copy = *file;
        VEC_EACH (patch, &result->patch) {
            copy.text = str_equal(patch->file, file->path) ? patch->new_bytes : copy.text;
        }
        VEC_PUSH(arena, &patched, copy);
    }
    return patched;
}

uint64_t seed_count(uint64_t usual) {
    const char *is_long = getenv("KNOCKON_LONG");
    return is_long && *is_long ? 5 * usual : usual;
}

unsigned roll(Dice *dice, unsigned count) {
    dice->state = dice->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (unsigned)((dice->state ^ dice->state >> 29) * UINT64_C(0xBF58476D1CE4E5B9) >> 33) % count;
}
