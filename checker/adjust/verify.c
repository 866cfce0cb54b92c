/* No edit is shown before the edited files have been parsed and validated again, without the solver. */
#include "adjust/plan.h"
#include "adjust/repair.h"
#include "support/pool.h"

typedef struct FileJob {
    ModelFile *file;
    Rewrites rewrites;
    Str bytes;
} FileJob;

typedef struct Verification {
    Plan *plan;
    Model *model;
    VEC(FileJob *) jobs;
} Verification;

static void withdraw(GroupPlan *group, Str reason) {
    if (group->attempt.answer == ANSWER_YES) {
        group->attempt.answer = ANSWER_NO;
        group->is_minimal = false;
        group->refusal = reason;
        group->repairs.count = 0;
    }
}

static void gather_jobs(Verification *verification) {
    Arena *arena = verification->model->arena;
    Map by_file = {0};
    verification->jobs.count = 0;
    VEC_EACH (group, &verification->plan->groups) {
        VEC_EACH (repair, &group->repairs) {
            ModelFile *file = repair->field.entity->file;
            FileJob *job = MAP_ENSURE(arena, &by_file, KEY_OF(file), FileJob);
            if (!job->file) {
                job->file = file;
                VEC_PUSH(arena, &verification->jobs, job);
            }
            repair->rewrite = repair_rewrite(arena, repair);
            VEC_PUSH(arena, &job->rewrites, &repair->rewrite);
        }
    }
}

static bool rewrite_one(void *context, size_t item, Worker *worker) {
    const Verification *verification = context;
    FileJob *job = verification->jobs.items[item];
    ModelFile *file = job->file;
    file->syntax = file->syntax ? file->syntax : syntax_parse(&worker->arena, file);
    const Entities marks = file->syntax->tree.has_alias
                               ? file_marks(&worker->scratch, verification->model->rules, file, MARK_ANCHORS)
                               : (Entities){0};
    NodeList stores = {0};
    VEC_EACH (mark, &marks) {
        VEC_PUSH(&worker->scratch, &stores, file->syntax->nodes[(*mark)->node]);
    }
    job->bytes = file->reader->rewrite(&worker->arena, &file->syntax->tree, &stores, &job->rewrites);
    return true;
}

static bool withdraw_refused(Verification *verification) {
    bool found = false;
    VEC_EACH (group, &verification->plan->groups) {
        for (size_t i = 0; i < group->repairs.count; i++) {
            const Str refusal = group->repairs.items[i].rewrite.refusal;
            found |= refusal.data != NULL;
            if (refusal.data) {
                withdraw(group, refusal);
            }
        }
    }
    return found;
}

static SourceFile *version_of(Arena *arena, Map *copies, const SourceFile *original, Revision revision) {
    const uintptr_t key[] = {(uintptr_t)original, revision};
    SourceFile *copy = MAP_ENSURE(arena, copies, KEY_OF(key), SourceFile);
    if (!copy->path.data) {
        *copy = *original;
        copy->in[!revision] = false;
        copy->counterpart =
            original->counterpart ? version_of(arena, copies, original->counterpart, !revision) : NULL;
    }
    return copy;
}

/* The same change with the edits made. It shares only the files that neither touches. */
static ChangeSet *completed_change(const Verification *verification, Arena *arena) {
    const ChangeSet *original = verification->model->set;
    ChangeSet *set = arena_copy(arena, original, sizeof *original);
    Map copies = {0};
    Map edited = {0};
    set->arena = arena;
    VEC_EACH (job, &verification->jobs) {
        map_add(arena, &edited, KEY_OF((*job)->file->source));
        version_of(arena, &copies, (*job)->file->source, HEAD)->bytes = (*job)->bytes;
    }
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        SourceFiles *files = &set->files[revision];
        files->items =
            (SourceFile **)arena_copy(arena, (const void *)files->items, files->count * sizeof(SourceFile *));
        VEC_EACH (file, files) {
            *file = !(*file)->in[!revision] || map_get(&edited, KEY_OF(*file))
                        ? version_of(arena, &copies, *file, revision)
                        : *file;
        }
    }
    return set;
}

/* A file of the head has the same id before and after the edits. */
static size_t *tally_of(Arena *arena, Map *tallies, const Instance *violation) {
    const size_t key[] = {violation->rule->index, violation->entity->file->id};
    return MAP_ENSURE(arena, tallies, KEY_OF(key), size_t);
}

static bool is_involved(const GroupPlan *group, const bool *has_trouble) {
    bool is_involved = false;
    VEC_EACH (repair, &group->repairs) {
        is_involved |= has_trouble[repair->field.entity->file->id];
    }
    VEC_EACH (violation, &group->violations) {
        is_involved |= has_trouble[(*violation)->entity->file->id];
    }
    return is_involved && group->attempt.answer == ANSWER_YES;
}

/* Gives the first error after the edits that is not one of those left unrepaired, and marks the files of all
 * such. */
static const Instance *find_trouble(const Plan *plan, const Validation *after, bool *has_trouble) {
    Map allowed = {0};
    VEC_EACH (violation, &plan->problem.validation->violations) {
        const size_t group = index_in(&plan->group_indexes, *violation);
        *tally_of(after->arena, &allowed, *violation) +=
            (*violation)->is_error &&
            (group == SIZE_MAX || plan->groups.items[group].attempt.answer != ANSWER_YES);
    }
    const Instance *first = NULL;
    VEC_EACH (violation, &after->violations) {
        size_t *tally = tally_of(after->arena, &allowed, *violation);
        if ((*violation)->is_error && !*tally) {
            has_trouble[(*violation)->entity->file->id] = true;
            first = first ? first : *violation;
        }
        *tally -= (*violation)->is_error && *tally;
    }
    return first;
}

/* True when nothing had to be withdrawn. */
static bool validate_again(Verification *verification, bool is_last_round) {
    Model *model = verification->model;
    Arena *arena = model->arena;
    Error *error = ARENA_NEW(arena, Error);
    Model *completed = model_build(arena, model->rules, completed_change(verification, arena), model, error);
    Validation *after =
        completed ? validate_completed(completed, verification->plan->problem.validation) : NULL;
    bool *has_trouble = ARENA_ARRAY(arena, bool, model->file_count + 1);
    const Instance *trouble = after ? find_trouble(verification->plan, after, has_trouble) : NULL;
    const Str reason =
        trouble
            ? str_format(model->arena, "after the edits that were found, %.*s would fail in %s",
                         STR_ARG(trouble->rule->id), trouble->entity->file->source->path.data)
            : str_format(model->arena, "the edits that were found could not be checked: %s", error->message);
    bool has_suspect = false;
    VEC_EACH (group, &verification->plan->groups) {
        has_suspect |= !is_last_round && is_involved(group, has_trouble);
    }
    VEC_EACH (group, &verification->plan->groups) {
        if ((trouble || !after) && (!has_suspect || is_involved(group, has_trouble))) {
            withdraw(group, reason);
        }
    }
    verification->plan->completed = trouble ? NULL : after;
    return after && !trouble;
}

static int compare_files(const void *left, const void *right) {
    return ORDER_OF(((const EditedFile *)left)->file->id, ((const EditedFile *)right)->file->id);
}

bool plan_verify(Plan *plan) {
    enum { MOST_ROUNDS = 8, FILES_WORTH_A_THREAD = 16 };
    Model *model = plan->problem.validation->model;
    Verification verification = {.plan = plan, .model = model};
    VEC_EACH (group, &plan->groups) {
        group->repairs.count = plan->stopped_at ? 0 : group->repairs.count;
    }
    gather_jobs(&verification);
    for (size_t round = 1; verification.jobs.count; round++) {
        const size_t jobs = verification.jobs.count < FILES_WORTH_A_THREAD ? 1 : model->set->jobs;
        if (withdraw_refused(&verification)) {
            gather_jobs(&verification);
            continue;
        }
        if (!pool_run(model->arena, jobs, verification.jobs.count, rewrite_one, &verification,
                      model->error)) {
            return false;
        }
        if (!withdraw_refused(&verification) && validate_again(&verification, round >= MOST_ROUNDS)) {
            break;
        }
        gather_jobs(&verification);
    }
    VEC_EACH (job, &verification.jobs) {
        VEC_PUSH(model->arena, &plan->files, (EditedFile){(*job)->file, (*job)->bytes});
    }
    VEC_SORT(&plan->files, compare_files);
    return true;
}
