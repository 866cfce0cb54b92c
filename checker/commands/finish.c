#include "commands/finish.h"

#include "commands/adopt.h"
#include "commands/head.h"
#include "commands/offers.h"
#include "commands/symlinks.h"
#include "support/text.h"

Result *proposal_check(Proposal *proposal, Request settings) {
    return proposal_fill_request(proposal, &settings)
               ? engine_complete(proposal->arena, &settings, proposal->snapshot->model->error)
               : NULL;
}

static bool undoes_own_edit(const Proposal *proposal, const ValueChange *change) {
    VEC_EACH (own, &proposal->edits) {
        const Location *place = &own->change.location;
        if (place->line == change->location.line && str_equal(own->change.old_value, change->new_value) &&
            str_equal(own->change.new_value, change->old_value) &&
            str_equal(proposal_new_path(proposal, place->file), change->location.file)) {
            return true;
        }
    }
    return false;
}

/* "Did you mean the old value?" is no answer to someone who asked for the new one. */
static Result *run_engine(void *context, Proposal *proposal, Request settings) {
    Result *result = proposal_check(proposal, settings);
    for (size_t i = 0; result && settings.accepts_guesses && i < result->edits.count; i++) {
        if (undoes_own_edit(proposal, &result->edits.items[i].change)) {
            settings.accepts_guesses = false;
            return run_engine(context, proposal, settings);
        }
    }
    size_t kept = 0;
    for (size_t i = 0; result && i < result->guesses.count; i++) {
        if (!undoes_own_edit(proposal, &result->guesses.items[i].change)) {
            result->guesses.items[kept++] = result->guesses.items[i];
        }
    }
    if (result) {
        result->guesses.count = kept;
    }
    return result;
}

static void raise_warnings(const Proposal *proposal, Result *result, WarningTest *refuses) {
    VEC_EACH (finding, &result->findings) {
        if (!finding->is_error && refuses && refuses(proposal, finding)) {
            finding->is_error = true;
            result->verdict = VERDICT_REJECTED;
        }
    }
}

static void refuse_for_errors(Proposal *proposal, const Result *result, bool is_removal) {
    size_t count = 0;
    VEC_EACH (finding, &result->findings) {
        count += finding->is_error && finding->status == result->verdict;
    }
    if (result->verdict == VERDICT_UNDECIDED) {
        proposal_refuse(proposal, "time ran out, and a longer --timeout may settle it");
    } else if (result->verdict == VERDICT_REJECTED && is_removal) {
        proposal_refuse(proposal, "it is still needed in %zu place%s", count, count == 1 ? "" : "s");
    } else if (result->verdict == VERDICT_REJECTED) {
        proposal_refuse(proposal, "it would leave %zu error%s without a %srepair", count,
                        count == 1 ? "" : "s", result->guesses.count ? "sure " : "");
    }
}

typedef struct NumberedEdit {
    Edit edit;
    size_t index; /* in the engine's result; NO_INDEX for the command's own */
} NumberedEdit;

static int compare_edits(const void *left, const void *right) {
    const NumberedEdit *first = left;
    const NumberedEdit *second = right;
    int order = location_compare(&first->edit.change.location, &second->edit.change.location);
    order = order ? order : ORDER_OF(first->index, second->index);
    return order ? order : str_compare(first->edit.change.new_value, second->edit.change.new_value);
}

static void join_edits(Proposal *proposal, Result *result) {
    VEC(NumberedEdit) edits = {0};
    for (size_t i = 0; i < result->edits.count; i++) {
        VEC_PUSH(proposal->arena, &edits, (NumberedEdit){result->edits.items[i], i});
    }
    VEC_EACH (edit, &proposal->edits) {
        edit->change.location.file = proposal_new_path(proposal, edit->change.location.file);
        VEC_PUSH(proposal->arena, &edits, (NumberedEdit){*edit, NO_INDEX});
    }
    VEC_SORT(&edits, compare_edits);
    size_t *new_indexes = ARENA_ARRAY(proposal->arena, size_t, result->edits.count + 1);
    result->edits.count = 0;
    VEC_EACH (numbered, &edits) {
        if (numbered->index != NO_INDEX) {
            new_indexes[numbered->index] = result->edits.count;
        }
        numbered->edit.range = (Location){0};
        VEC_PUSH(proposal->arena, &result->edits, numbered->edit);
    }
    VEC_EACH (finding, &result->findings) {
        VEC_EACH (step, &finding->chain) {
            step->edit = new_indexes[step->edit];
        }
    }
    if (proposal->edits.count || proposal->offers.count) {
        VEC_PUSH(proposal->arena, &result->rules, proposal->rule);
    }
}

static void accept(Proposal *proposal, FinishedChange *finished) {
    join_edits(proposal, finished->result);
    proposal_write_patch(proposal, finished->result);
    VEC_EACH (file, &proposal->files) {
        if ((*file)->splices.count || !str_equal((*file)->path, (*file)->new_path)) {
            VEC_PUSH(proposal->arena, &finished->files, *file);
        }
    }
    VEC_EACH (move, &proposal->moves) {
        VEC_PUSH(proposal->arena, &finished->moves, *move);
    }
    proposal_list_broken_links(proposal);
    VEC_EACH (skipped, &proposal->skipped) {
        skipped->file = proposal_new_path(proposal, skipped->file);
        VEC_PUSH(proposal->arena, &finished->result->skipped, *skipped);
    }
}

/* The excerpt stays that of the proposal, and so do the columns. */
static void place_in_snapshot(Proposal *proposal, Location *place) {
    const ProposalFile *file =
        place->file.data && !place->in_base ? proposal_file_at_new_path(proposal, place->file) : NULL;
    if (!file) {
        return;
    }
    place->file = file->path;
    if (file->splices.count && place->excerpt.data) {
        const size_t offset = offset_in_snapshot(proposal, file, place->line, place->column);
        const uint32_t line = text_position(snapshot_text(proposal->snapshot, file->file), offset).line;
        place->end_line += line - place->line;
        place->line = line;
    }
}

/* Nothing is written, so the reader looks for each place in the files as they are. */
static void refuse(Proposal *proposal, Result *result) {
    result->refusal = proposal->refusal;
    result->verdict = result->verdict == VERDICT_UNDECIDED ? VERDICT_UNDECIDED : VERDICT_REJECTED;
    result->patch.count = result->edits.count = result->mentions.count = 0;
    VEC_EACH (finding, &result->findings) {
        finding->chain.count = 0;
        place_in_snapshot(proposal, &finding->location);
        VEC_EACH (note, &finding->notes) {
            place_in_snapshot(proposal, &note->location);
        }
    }
    VEC_EACH (guess, &result->guesses) {
        place_in_snapshot(proposal, &guess->change.location);
    }
}

FinishedChange *proposal_finish(const CommandContext *context, Proposal *proposal, Str request,
                                WarningTest *refuses) {
    FinishedChange *finished = ARENA_NEW(proposal->arena, FinishedChange);
    const Engine engine = {run_engine, NULL, context->settings};
    const Guesses offered =
        proposal->refusal.data
            ? (Guesses){0}
            : proposal_settle_offers(proposal, context->settings.accepts_guesses, context->reviewer);
    if (proposal->snapshot->model->error->failed) {
        return NULL;
    }
    Result *result = proposal->refusal.data ? ARENA_NEW(proposal->arena, Result)
                                            : proposal_review(proposal, &engine, context->reviewer);
    if (!result || proposal->snapshot->model->error->failed) {
        return NULL;
    }
    finished->result = result;
    result->request = request;
    VEC_EACH (guess, &offered) {
        VEC_PUSH(proposal->arena, &result->guesses, *guess);
    }
    raise_warnings(proposal, result, refuses);
    refuse_for_errors(proposal, result, refuses != NULL);
    if (proposal->refusal.data) {
        refuse(proposal, result);
    } else {
        accept(proposal, finished);
    }
    return finished;
}
