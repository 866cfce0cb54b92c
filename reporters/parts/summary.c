#include "reporters/parts/summary.h"

#include "reporters/parts/stated.h"
#include "support/map.h"

size_t summary_warning_count(const Result *result) {
    size_t count = 0;
    VEC_EACH (finding, &result->findings) {
        count += !finding->is_error;
    }
    return count;
}

static size_t count_errors(const Result *result, Verdict status) {
    size_t count = 0;
    VEC_EACH (finding, &result->findings) {
        count += finding->is_error && finding->status == status;
    }
    return count;
}

size_t summary_mention_count(const Result *result, bool edited) {
    size_t count = 0;
    VEC_EACH (mention, &result->mentions) {
        count += mention->is_edited == edited;
    }
    return count;
}

size_t summary_unread_count(const Result *result) {
    size_t count = 0;
    VEC_EACH (skipped, &result->skipped) {
        count += skipped_needs_look(skipped);
    }
    return count;
}

bool summary_leaves_doubt(const Result *result) {
    return summary_warning_count(result) || result->guesses.count || summary_mention_count(result, false) ||
           summary_unread_count(result);
}

Str summary_open_points(const Wording *wording, const Result *result) {
    const struct {
        size_t count;
        const char *noun;
    } kinds[] = {{result->request.data ? result->guesses.count : 0, "guess"},
                 {summary_warning_count(result), "warning"},
                 {summary_mention_count(result, false), "mention"},
                 {summary_unread_count(result), "skipped file"}};
    StrList parts = {0};
    size_t total = 0;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (kinds[i].count) {
            VEC_PUSH(wording->arena, &parts, wording_count(wording, kinds[i].count, kinds[i].noun));
            total += kinds[i].count;
        }
    }
    Buf buf = {.arena = wording->arena};
    for (size_t i = 0; i < parts.count; i++) {
        buf_text(&buf, !i ? "" : i + 1 == parts.count ? " and " : ", ");
        buf_add(&buf, parts.items[i]);
    }
    buf_text(&buf, total == 1 ? " needs a look" : " need a look");
    return total ? buf_str(&buf) : STR_NONE;
}

static Str describe_no_errors(const Wording *wording, const Result *result) {
    const Str open = summary_open_points(wording, result);
    Buf buf = {.arena = wording->arena};
    if (open.data) {
        buf_format(&buf, "No errors, but %s (", open.data);
    } else {
        buf_text(&buf, "Consistent (");
    }
    buf_add(&buf, result->stats.files ? wording_count(wording, result->stats.files, "file")
                                      : STR("no YAML to check"));
    if (result->stats.preexisting) {
        buf_format(&buf, "; %s from before this change",
                   wording_count(wording, result->stats.preexisting, "violation").data);
    }
    buf_text(&buf, ").");
    return buf_str(&buf);
}

static Str describe_errors(const Wording *wording, const Result *result) {
    Arena *arena = wording->arena;
    const size_t count = count_errors(result, result->verdict);
    const char *errors = wording_count(wording, count, "error").data;
    if (result->verdict == VERDICT_UNDECIDED) {
        return str_format(arena, "Undecided: time ran out on %s; a longer --timeout may settle it", errors);
    }
    if (result->verdict == VERDICT_REJECTED && result->guesses.count) {
        return str_format(arena, "Rejected: %s %s no sure repair", errors, count == 1 ? "has" : "have");
    }
    if (result->verdict == VERDICT_REJECTED) {
        return str_format(arena, "Rejected: %s must be repaired by hand", errors);
    }
    return result->applied ? str_format(arena, "Repaired %s", errors)
                           : str_format(arena, "Incomplete: %s that knockon can repair", errors);
}

static Str describe_stated(const Wording *wording, const Result *result) {
    const Str outcome = stated_outcome(wording, result);
    const Str open = result->refusal.data ? STR_NONE : summary_open_points(wording, result);
    return open.data ? str_format(wording->arena, "%s. %s.", outcome.data, open.data)
                     : str_format(wording->arena, "%s.", outcome.data);
}

Str summary_verdict(const Wording *wording, const Result *result) {
    if (result->request.data) {
        return describe_stated(wording, result);
    }
    if (result->verdict == VERDICT_CONSISTENT) {
        return describe_no_errors(wording, result);
    }
    const Str open = summary_open_points(wording, result);
    const Str errors = describe_errors(wording, result);
    return open.data ? str_format(wording->arena, "%s. %s.", errors.data, open.data)
                     : str_format(wording->arena, "%s.", errors.data);
}

static bool is_proved_minimal(const Result *result) {
    VEC_EACH (group, &result->groups) {
        if (group->status == VERDICT_ADJUSTABLE && !group->minimal) {
            return false;
        }
    }
    return true;
}

/* The patch may also have files in which only mentions are edited. */
static size_t count_edited_files(Arena *arena, const Result *result) {
    Map files = {0};
    VEC_EACH (edit, &result->edits) {
        map_add(arena, &files, edit->change.location.file);
    }
    return files.count;
}

Str summary_edits(const Wording *wording, const Result *result) {
    Arena *arena = wording->arena;
    if (result->request.data) {
        return str_format(arena, "To %.*s", STR_ARG(wording_text(wording, result->request)));
    }
    const char *edits = wording_count(wording, result->edits.count, "edit").data;
    const char *ending = result->edits.count == 1 ? "s" : "";
    const bool repairs_all = result->verdict == VERDICT_ADJUSTABLE;
    const char *proof = is_proved_minimal(result) ? "no smaller set exists" : "not proved to be the fewest";
    if (result->applied) {
        return str_format(arena, "Wrote %s to %s (%s)", edits,
                          wording_count(wording, count_edited_files(arena, result), "file").data,
                          repairs_all ? proof : "only part of what this change needs");
    }
    if (!repairs_all) {
        return str_format(arena, "%s repair%s only part of this change", edits, ending);
    }
    if (summary_leaves_doubt(result)) {
        const char *errors = count_errors(result, VERDICT_ADJUSTABLE) == 1 ? "error" : "errors";
        return str_format(arena, "%s repair%s the %s (%s)", edits, ending, errors, proof);
    }
    return str_format(arena, "%s complete%s this change (%s)", edits, ending, proof);
}

static Str with_option(Arena *arena, Str command, const char *option) {
    return option && !str_contains(command, str_format(arena, " %s", option))
               ? str_format(arena, "%.*s %s", STR_ARG(command), option)
               : command;
}

/* "`knockon fix` to apply them", with one more option unless that is NULL. Where no `fix` can write, as with
 * --head, it asks for a patch. */
static Str command_for(const Wording *wording, const Result *result, const char *option, size_t edit_count) {
    const bool can_fix = result->fix_command.data != NULL;
    Str command = can_fix ? result->fix_command : STR("--format patch");
    command = wording_text(wording, with_option(wording->arena, command, option));
    const char *tick = wording->quote ? "" : "`";
    return str_format(wording->arena, can_fix ? "%s%.*s%s to apply %s" : "%s%.*s%s to get %s as a diff", tick,
                      STR_ARG(command), tick, edit_count == 1 ? "it" : "them");
}

Str summary_how_to_fix(const Wording *wording, const Result *result) {
    if (result->applied) {
        return STR_NONE;
    }
    const char *option = result->verdict == VERDICT_ADJUSTABLE ? NULL : "--partial";
    return str_format(wording->arena, "%s %s.", result->fix_command.data ? "Run" : "Use",
                      command_for(wording, result, option, result->edits.count).data);
}

Str summary_guesses(const Wording *wording, const Result *result) {
    return result->guesses.count == 1
               ? STR("Is this guess right?")
               : str_format(wording->arena, "Are these %zu guesses right?", result->guesses.count);
}

Str summary_how_to_guess(const Wording *wording, const Result *result) {
    if (result->request.data && !result->fix_command.data) {
        return STR("If so, `knockon set` makes such an edit.");
    }
    if (result->guess_outcome == GUESSES_DO_NOT_APPLY) {
        return STR("If so, edit by hand: knockon cannot do it safely.");
    }
    const bool needs_partial = result->guess_outcome == GUESSES_APPLY_PARTIALLY &&
                               !str_contains(result->fix_command, STR(" --partial"));
    return str_format(
        wording->arena, "If so, %s %s.", result->fix_command.data ? "run" : "use",
        command_for(wording, result, needs_partial ? "--guess --partial" : "--guess", result->guesses.count)
            .data);
}

Str summary_mentions(const Wording *wording, const Result *result, bool edited) {
    const size_t count = summary_mention_count(result, edited);
    const char *mentions = wording_count(wording, count, "mention").data;
    if (edited) {
        return str_format(wording->arena, result->applied ? "Edited %s" : "The patch edits %s", mentions);
    }
    return str_format(wording->arena, "%s of old text that no rule can judge", mentions);
}

Str summary_how_to_edit_mentions(const Wording *wording, const Result *result) {
    size_t editable = 0;
    VEC_EACH (mention, &result->mentions) {
        editable += !mention->is_edited && mention->replacement.data;
    }
    const bool has_patch = result->verdict == VERDICT_CONSISTENT || result->verdict == VERDICT_ADJUSTABLE;
    if (!editable || !has_patch || !result->fix_command.data || summary_mention_count(result, true)) {
        return STR_NONE;
    }
    const bool is_all = editable == result->mentions.count;
    const char *tick = wording->quote ? "" : "`";
    const Str command = wording_text(wording, with_option(wording->arena, result->fix_command, "--mentions"));
    return str_format(wording->arena, "If %s should follow, run %s%.*s%s.",
                      !is_all         ? "those with a new name"
                      : editable == 1 ? "it"
                                      : "they all",
                      tick, STR_ARG(command), tick);
}
