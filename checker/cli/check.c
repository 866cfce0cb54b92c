/* `check` and `fix`: a diff goes to the engine, with what was inferred from it. */
#include <stdio.h>
#include <stdlib.h>

#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/dialogue.h"
#include "cli/opening.h"
#include "cli/rules_from.h"
#include "cli/writing.h"
#include "commands/adopt.h"
#include "infer/infer.h"
#include "source/edited.h"

/* `git commit -a` and `git commit FILE` show their hook an index that is gone once the commit is refused. */
static bool is_index_temporary(void) {
    return str_ends(str_from(getenv("GIT_INDEX_FILE")), STR(".lock"));
}

static bool patches_unstaged_file(const Run *run, const Result *result) {
    VEC_EACH (patch, &result->patch) {
        if (source_find(&run->set.files[HEAD], patch->file)->unstaged) {
            return true;
        }
    }
    return false;
}

static void show_stage(void *context, const char *stage) {
    Run *run = context;
    progress_set(&run->progress, stage);
}

Request request_from_options(Run *run, const RuleSet *rules) {
    const Options *options = run->options;
    Request request = {
        .rules = rules,
        .accepts_guesses = options->accepts_guesses,
        .adjust = options->adjust,
        .report = {.is_partial = options->is_partial,
                   .is_for_review = options->rules_from != NULL,
                   .mentions = {.edits_all = options->edits_mentions}},
        .on_stage = show_stage,
        .context = run,
    };
    VEC_EACH (report, &options->reports) {
        request.report.wants_graph |= report->reporter->needs_graph;
    }
    return request;
}

static Result *infer_and_complete(Run *run, Request *request, ChangeSet *set) {
    request->set = set;
    return infer_intents(run->arena, request, run->error) ? engine_complete(run->arena, request, run->error)
                                                          : NULL;
}

/* The proposal's edits count as the author's. */
static Result *complete_with_proposal(void *context, Proposal *proposal, Request request) {
    Run *run = context;
    VEC(NewBytes) edits = {0};
    VEC_EACH (file, &proposal->files) {
        if ((*file)->splices.count) {
            VEC_PUSH(run->arena, &edits,
                     (NewBytes){source_find(&run->set.files[HEAD], (*file)->path),
                                proposal_bytes(proposal, *file)});
        }
    }
    return infer_and_complete(run, &request,
                              change_with_edits(run->arena, &run->set, edits.items, edits.count, NULL));
}

static Result *complete_with_answers(Run *run, Request request) {
    Snapshot *snapshot = snapshot_new(run->arena, request.rules, &run->set, run->error);
    if (!snapshot) {
        return NULL;
    }
    Proposal proposal = proposal_new(snapshot);
    const Reviewer reviewer = dialogue_reviewer(run);
    Result *result = proposal_review(&proposal, &(Engine){complete_with_proposal, run, request}, &reviewer);
    if (result && result->patch.count) {
        proposal_write_patch(&proposal, result);
    }
    return result;
}

/* A report must not advise a command that then refuses, so the guesses are tried in memory. */
static GuessOutcome try_guesses(Run *run, Request request, const Result *result) {
    request.accepts_guesses = true;
    request.report = (BuildOptions){.is_partial = true, .omits_mentions = true};
    const Result *trial = engine_complete(run->arena, &request, run->error);
    *run->error = (Error){0}; // The model reports to it, and a trial that fails has only shown that.
    if (!trial || trial->edits.count <= result->edits.count) {
        return GUESSES_DO_NOT_APPLY;
    }
    return trial->verdict == VERDICT_ADJUSTABLE ? GUESSES_APPLY : GUESSES_APPLY_PARTIALLY;
}

static Result *analyse(Run *run) {
    const Options *options = run->options;
    const RuleSet *rules = NULL;
    const bool is_open = options->rules_from ? open_with_rules_from(run, &rules) : open_change(run, &rules);
    if (!is_open) {
        return NULL;
    }
    if (run->set.is_irrelevant) {
        return ARENA_NEW(run->arena, Result);
    }
    warn_about_changed_rules(run, rules);
    Request request = request_from_options(run, rules);
    show_stage(run, "reading files");
    Result *result = options->is_interactive ? complete_with_answers(run, request)
                                             : infer_and_complete(run, &request, &run->set);
    if (result && result->guesses.count && !options->is_interactive) {
        result->guess_outcome = try_guesses(run, request, result);
    }
    return result;
}

ExitStatus run_check(Run *run) {
    const Options *options = run->options;
    Result *result = dialogue_is_possible(run) ? analyse(run) : NULL;
    if (!result) {
        return EXIT_CANNOT_CHECK;
    }
    const bool meets_unstaged = options->change.kind == CHANGE_STAGED && patches_unstaged_file(run, result);
    result->fix_command = fix_command_line(run->arena, options, !meets_unstaged && !is_index_temporary());
    result->applied = options->command == COMMAND_FIX && result->patch.count > 0;
    if ((result->applied && !write_change(run, result, NULL, 0)) || !write_reports(run, result)) {
        return EXIT_CANNOT_CHECK;
    }
    if (meets_unstaged) {
        (void)fputs("knockon: a file to edit has changes that this commit leaves out; "
                    "if they are these edits, include it\n",
                    stderr);
    }
    const bool index_lacks_edits = result->applied && options->change.kind == CHANGE_STAGED;
    if (index_lacks_edits) {
        (void)fputs("knockon: the edits are in the work tree; stage them with 'git add'\n", stderr);
    }
    const bool is_repaired = result->applied && result->verdict == VERDICT_ADJUSTABLE && !index_lacks_edits;
    return result->verdict == VERDICT_CONSISTENT || is_repaired ? EXIT_CONSISTENT : EXIT_INCONSISTENT;
}
