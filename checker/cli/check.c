/* `check` and `fix`: a diff goes to the engine, with what was inferred from it. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/opening.h"
#include "cli/rules_from.h"
#include "infer/infer.h"
#include "source/replace.h"
#include "support/text.h"

static Str shell_word(Arena *arena, const char *word) {
    Buf quoted = {.arena = arena};
    bool is_plain = true;
    for (const char *byte = word; *byte; byte++) {
        is_plain &= isalnum((unsigned char)*byte) || strchr("@%+=:,./-_", *byte);
        buf_add(&quoted, *byte == '\'' ? STR("'\\''") : (Str){byte, 1});
    }
    return is_plain ? str_from(word) : str_format(arena, "'%s'", quoted.data);
}

static void add_option(Buf *command, const char *name, const char *value) {
    if (value) {
        buf_format(command, " %s %s", name, shell_word(command->arena, value).data);
    }
}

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

static Str fix_command(Arena *arena, const Options *options, bool can_fix_index) {
    const ChangeSpec *change = &options->change;
    if (change->kind == CHANGE_DIFF || (change->kind == CHANGE_REVISIONS && change->head)) {
        return STR_NONE;
    }
    Buf command = {.arena = arena};
    buf_text(&command, "knockon fix");
    VEC_EACH (folder, &options->folders) {
        add_option(&command, "-C", *folder);
    }
    buf_text(&command, change->kind == CHANGE_STAGED && can_fix_index ? " --staged" : "");
    buf_text(&command, change->kind == CHANGE_ALL ? " --all" : "");
    add_option(&command, change->kind == CHANGE_FOLDERS ? "--from" : "--base", change->base);
    add_option(&command, "--to", change->head);
    add_option(&command, "--config", options->config);
    add_option(&command, "--rules-from", options->rules_from);
    add_option(&command, "--strategy", options->adjust.strategy == STRATEGY_PAPER ? "paper" : NULL);
    buf_text(&command, options->is_partial ? " --partial" : "");
    buf_text(&command, options->accepts_guesses ? " --guess" : "");
    buf_text(&command, options->edits_mentions ? " --mentions" : "");
    return buf_str(&command);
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
    request.set = &run->set;
    show_stage(run, "reading files");
    return infer_intents(run->arena, &request, run->error) ? engine_complete(run->arena, &request, run->error)
                                                           : NULL;
}

static bool apply_patch(Run *run, const Result *result) {
    Replacement *replacements = ARENA_ARRAY(run->arena, Replacement, result->patch.count);
    for (size_t i = 0; i < result->patch.count; i++) {
        const FilePatch *patch = &result->patch.items[i];
        if (source_find(&run->set.files[HEAD], patch->file)->unstaged) {
            return FAIL(run->error,
                        "%s has unstaged changes, which fix --staged would overwrite; stage or stash them, "
                        "or run 'knockon fix'",
                        text_printable(run->arena, patch->file).data);
        }
        replacements[i] = (Replacement){patch->file, patch->old_bytes, patch->new_bytes};
    }
    return rehearse_reports(run, result) &&
           replace_files(run->arena, run->set.folders[HEAD], replacements, result->patch.count, run->error);
}

ExitStatus run_check(Run *run) {
    const Options *options = run->options;
    Result *result = analyse(run);
    if (!result) {
        return EXIT_CANNOT_CHECK;
    }
    const bool meets_unstaged = options->change.kind == CHANGE_STAGED && patches_unstaged_file(run, result);
    result->fix_command = fix_command(run->arena, options, !meets_unstaged && !is_index_temporary());
    result->applied = options->command == COMMAND_FIX && result->patch.count > 0;
    if ((result->applied && !apply_patch(run, result)) || !write_reports(run, result)) {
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
