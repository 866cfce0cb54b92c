/* No edit is shown before the edited files have been parsed and validated again, without the solver. */
#include "adjust/plan.h"
#include "adjust/repair.h"
#include "adjust/restores.h"
#include "model/edited.h"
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
            FileJob *job = MAP_ENSURE(arena, &by_file, KEY_OF(file->id), FileJob);
            if (!job->file) {
                job->file = file;
                VEC_PUSH(arena, &verification->jobs, job);
            }
            repair->rewrite = repair_rewrite(arena, repair);
            VEC_PUSH(arena, &job->rewrites, &repair->rewrite);
        }
    }
}

static bool refuse_sealed(Arena *scratch, const RuleSet *rules, const FileJob *job) {
    const Node *const *nodes = job->file->syntax->nodes;
    const Entities marks = file_marks(scratch, rules, job->file, MARK_SEALED);
    bool found = false;
    VEC_EACH (mark, &marks) {
        const Node *sealed = nodes[(*mark)->node];
        VEC_EACH (edit, &job->rewrites) {
            if ((*edit)->kind != REWRITE_BYTES && node_holds(sealed, nodes[(*edit)->node])) {
                (*edit)->refusal =
                    STR("it could no longer be decrypted; change it with the tool that encrypted it");
                found = true;
            }
        }
    }
    return found;
}

static bool rewrite_one(void *context, size_t item, Worker *worker) {
    const Verification *verification = context;
    FileJob *job = verification->jobs.items[item];
    ModelFile *file = job->file;
    file->syntax = file->syntax ? file->syntax : syntax_parse(&worker->arena, file);
    if (refuse_sealed(&worker->scratch, verification->model->rules, job)) {
        return true;
    }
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
            if (refusal.data) {
                withdraw(group, refusal);
                found = true;
            }
        }
    }
    return found;
}

static Model *completed_model(const Verification *verification, Error *error) {
    NewBytes *edits = ARENA_ARRAY(verification->model->arena, NewBytes, verification->jobs.count);
    for (size_t i = 0; i < verification->jobs.count; i++) {
        edits[i] = (NewBytes){verification->jobs.items[i]->file->source, verification->jobs.items[i]->bytes};
    }
    return model_with_edits(verification->model, edits, verification->jobs.count, error);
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

static bool has_repair(const Plan *plan, const Instance *violation) {
    const size_t group = index_in(&plan->group_indexes, violation);
    return group != SIZE_MAX && plan->groups.items[group].attempt.answer == ANSWER_YES;
}

/* Gives the first error after the edits that is not one of those left unrepaired, and marks the files of all
 * such. */
static const Instance *find_trouble(const Plan *plan, const Validation *after, bool *has_trouble) {
    Map unrepaired = {0};
    VEC_EACH (violation, &plan->problem.validation->violations) {
        if ((*violation)->is_error && !has_repair(plan, *violation)) {
            ++*tally_of(after->arena, &unrepaired, *violation);
        }
    }
    const Instance *first = NULL;
    VEC_EACH (violation, &after->violations) {
        if (!(*violation)->is_error) {
            continue;
        }
        size_t *expected = tally_of(after->arena, &unrepaired, *violation);
        if (*expected) {
            --*expected;
        } else {
            has_trouble[(*violation)->entity->file->id] = true;
            first = first ? first : *violation;
        }
    }
    return first;
}

static void withdraw_all(Plan *plan, Str reason) {
    VEC_EACH (group, &plan->groups) {
        withdraw(group, reason);
    }
}

/* False when no group has to do with the files in trouble. */
static bool withdraw_involved(Plan *plan, const bool *has_trouble, Str reason) {
    bool found = false;
    VEC_EACH (group, &plan->groups) {
        if (is_involved(group, has_trouble)) {
            withdraw(group, reason);
            found = true;
        }
    }
    return found;
}

/* Why the edits cannot stand, or nothing. It marks the files that have to do with that. */
static Str objection_to_edits(const Plan *plan, const Validation *after, bool *has_trouble) {
    const Validation *before = plan->problem.validation;
    const Instance *trouble = find_trouble(plan, after, has_trouble);
    if (trouble) {
        return str_format(before->arena, "after the edits that were found, %.*s would fail in %s",
                          STR_ARG(trouble->rule->id), trouble->entity->file->source->path.data);
    }
    const Override override = override_lost_to_edits(before, after);
    if (!override.rule) {
        return STR_NONE;
    }
    has_trouble[override.entity->file->id] = true;
    VEC_EACH (old, &override.lost) {
        const ModelFile *file = model_listed_file(after->model, HEAD, (*old)->file->source->path);
        has_trouble[file ? file->id : override.entity->file->id] = true;
    }
    return str_format(before->arena,
                      "after the edits that were found, an override in %s would no longer apply",
                      override.entity->file->source->path.data);
}

/* Without one group's edits those of the next may fail, so the last round gives up on them all. */
static bool withdraw_for_trouble(Plan *plan, const Validation *after, bool is_last_round) {
    bool *has_trouble = ARENA_ARRAY(after->arena, bool, after->model->file_count + 1);
    const Str reason = objection_to_edits(plan, after, has_trouble);
    if (reason.data && (is_last_round || !withdraw_involved(plan, has_trouble, reason))) {
        withdraw_all(plan, reason);
    }
    return reason.data != NULL;
}

/* Validates the author's change and the edits as one change. True when nothing had to be withdrawn. */
static bool validate_again(Verification *verification, bool is_last_round) {
    Plan *plan = verification->plan;
    Model *model = verification->model;
    Error *error = ARENA_NEW(model->arena, Error);
    Model *completed = completed_model(verification, error);
    plan->completed = NULL;
    Validation *after = completed ? validate_completed(completed, plan->problem.validation) : NULL;
    if (!after) {
        withdraw_all(plan, str_format(model->arena, "the edits that were found could not be checked: %s",
                                      error->message));
        return false;
    }
    if (withdraw_for_trouble(plan, after, is_last_round)) {
        return false;
    }
    plan->completed = after;
    return true;
}

static bool rewrite_files(Verification *verification) {
    enum { FILES_WORTH_A_THREAD = 16 };
    const Model *model = verification->model;
    const size_t count = verification->jobs.count;
    return pool_run(model->arena, count < FILES_WORTH_A_THREAD ? 1 : model->set->jobs, count, rewrite_one,
                    verification, model->error);
}

static int compare_files(const void *left, const void *right) {
    return ORDER_OF(((const EditedFile *)left)->file->id, ((const EditedFile *)right)->file->id);
}

bool plan_verify(Plan *plan) {
    enum { MOST_ROUNDS = 8 };
    Model *model = plan->problem.validation->model;
    Verification verification = {.plan = plan, .model = model};
    // A run that stopped early has not seen all that the edits would have to respect.
    for (size_t i = 0; plan->stopped_at && i < plan->groups.count; i++) {
        plan->groups.items[i].repairs.count = 0;
    }
    gather_jobs(&verification);
    for (size_t round = 1; verification.jobs.count; round++) {
        // An edit may be refused by itself, or only beside the others of its file.
        if (!withdraw_refused(&verification)) {
            if (!rewrite_files(&verification)) {
                return false;
            }
            if (!withdraw_refused(&verification) && validate_again(&verification, round >= MOST_ROUNDS)) {
                break;
            }
        }
        gather_jobs(&verification);
    }
    VEC_EACH (job, &verification.jobs) {
        VEC_PUSH(model->arena, &plan->files, (EditedFile){(*job)->file, (*job)->bytes});
    }
    VEC_SORT(&plan->files, compare_files);
    return true;
}
