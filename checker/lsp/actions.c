#include "lsp/actions.h"

#include "lsp/diagnostics.h"
#include "lsp/edits.h"
#include "reporters/parts/wording.h"

typedef struct Asking {
    Str path;
    json_t *range;
    json_t *actions;
    const Result *result;
    VEC(const Guess *) guesses; /* those on the asked lines, or of a finding there */
} Asking;

static bool share_a_line(json_t *left, json_t *right) {
    return json_integer_value(rpc_get(left, "start.line")) <=
               json_integer_value(rpc_get(right, "end.line")) &&
           json_integer_value(rpc_get(right, "start.line")) <= json_integer_value(rpc_get(left, "end.line"));
}

static bool is_asked(BufferChange *change, const Asking *asking, const Location *location) {
    json_t *range = str_equal(location->file, asking->path) ? change_range(change, location) : NULL;
    const bool is_there = range && share_a_line(range, asking->range);
    json_decref(range);
    return is_there;
}

static bool finding_is_asked(BufferChange *change, const Asking *asking, const Finding *finding) {
    VEC_EACH (cause, &finding->causes) {
        if (is_asked(change, asking, &cause->location)) {
            return true;
        }
    }
    return is_asked(change, asking, &finding->location);
}

/* An action whose edit cannot be made is left out. It takes the reference to `diagnostics`. */
static void add_action(BufferChange *change, Asking *asking, Str title, const Offer *offer,
                       json_t *diagnostics) {
    json_t *edit = offer->edits.count ? offer_as_workspace_edit(change, offer, &(Error){0}) : NULL;
    if (edit) {
        json_array_append_new(asking->actions,
                              json_pack("{so ss sb sO* so}", "title", rpc_string(title), "kind", "quickfix",
                                        "isPreferred", diagnostics != NULL, "diagnostics", diagnostics,
                                        "edit", edit));
    }
    json_decref(diagnostics);
}

/* With an error that has no repair, the edits are those of `fix --partial`. */
static Str completion_title(Arena *arena, const Result *result) {
    const Wording wording = {.arena = arena};
    Buf title = {.arena = arena};
    buf_format(&title, "Complete %sthis change (%s", result->verdict == VERDICT_ADJUSTABLE ? "" : "part of ",
               wording_count(&wording, result->edits.count, "edit").data);
    if (result->mentions.count) {
        buf_format(&title, "; `knockon check` lists %s too",
                   wording_count(&wording, result->mentions.count, "mention").data);
    }
    buf_char(&title, ')');
    return buf_str(&title);
}

static void add_completion(BufferChange *change, Asking *asking) {
    const Result *result = asking->result;
    json_t *repaired = json_array();
    VEC_EACH (finding, &result->findings) {
        if (finding->status == VERDICT_ADJUSTABLE && finding_is_asked(change, asking, finding)) {
            json_array_append_new(repaired, diagnostic_of(change, finding));
        }
    }
    Offer offer = {0};
    for (size_t i = 0; json_array_size(repaired) && i < result->edits.count; i++) {
        offer_add(change, &offer, &result->edits.items[i]);
    }
    add_action(change, asking, completion_title(change->arena, result), &offer, repaired);
}

static bool is_same_line(const Location *left, const Location *right) {
    return str_equal(left->file, right->file) && left->line == right->line;
}

static bool guess_is_asked(BufferChange *change, const Asking *asking, const Guess *guess) {
    VEC_EACH (finding, &asking->result->findings) {
        if (is_same_line(&finding->location, &guess->change.location) &&
            finding_is_asked(change, asking, finding)) {
            return true;
        }
    }
    return is_asked(change, asking, &guess->change.location);
}

static void offer_sure_edits(BufferChange *change, void *context) {
    Asking *asking = context;
    asking->result = change_check(change, false);
    if (!asking->result) {
        return;
    }
    add_completion(change, asking);
    Map reasons = {0};
    VEC_EACH (guess, &asking->result->guesses) {
        if (guess_is_asked(change, asking, guess) && map_add(change->arena, &reasons, guess->reason)) {
            VEC_PUSH(change->arena, &asking->guesses, guess);
        }
    }
}

static bool rests_on(const Result *unsure, Str reason, const Edit *edit) {
    const Location *place = &edit->change.location;
    VEC_EACH (guess, &unsure->guesses) {
        const Location *guessed = &guess->change.location;
        if (str_equal(guess->reason, reason) && is_same_line(guessed, place) &&
            guessed->column == place->column) {
            return true;
        }
    }
    return false;
}

/* All that is guessed for the same reason, and what follows from it: the groups that hold those edits. */
static void add_guess(BufferChange *change, Asking *asking, const Result *accepted, const Guess *guess) {
    const Wording wording = {.arena = change->arena};
    bool *is_taken = ARENA_ARRAY(change->arena, bool, accepted->groups.count);
    VEC_EACH (edit, &accepted->edits) {
        if (edit->group != NO_INDEX && rests_on(asking->result, guess->reason, edit)) {
            is_taken[edit->group] = true;
        }
    }
    Offer offer = {0};
    VEC_EACH (edit, &accepted->edits) {
        if (edit->group != NO_INDEX && is_taken[edit->group]) {
            offer_add(change, &offer, edit);
        }
    }
    const Str outcome = offer.edits.count == 1 ? wording_edit(&wording, &guess->change)
                                               : wording_count(&wording, offer.edits.count, "edit");
    const Str title = str_format(change->arena, "Guess: %.*s %.*s",
                                 STR_ARG(wording_condition(&wording, guess)), STR_ARG(outcome));
    add_action(change, asking, title, &offer, NULL);
}

static void offer_guesses(BufferChange *change, void *context) {
    Asking *asking = context;
    const Result *accepted = change_check(change, true);
    for (size_t i = 0; accepted && i < asking->guesses.count; i++) {
        add_guess(change, asking, accepted, asking->guesses.items[i]);
    }
}

/* Editors ask whenever the cursor moves, so the last check says whether there can be anything. The edits are
 * then worked out afresh, because a file may have changed on disk since. */
static bool may_have_actions(Call *call, WorkspacePath place, json_t *range) {
    const Str uri = editor_uri(call->editor, call->arena, place.workspace, place.path);
    const json_t *ranges = json_object_get(place.workspace->repairable, uri.data);
    bool may_have = place.workspace->needs_check && editor_may_read(call->editor, place);
    for (size_t i = 0; i < json_array_size(ranges); i++) {
        may_have |= share_a_line(json_array_get(ranges, i), range);
    }
    return may_have && place.workspace->has_git;
}

json_t *answer_code_action(Call *call) {
    const WorkspacePath place = call_locate(call, call->params, "textDocument.uri");
    json_t *range = rpc_get(call->params, "range");
    const json_t *kinds = rpc_get(call->params, "context.only");
    if (!json_is_integer(rpc_get(range, "start.line")) || !json_is_integer(rpc_get(range, "end.line"))) {
        return call_lacks(call, "range");
    }
    Asking asking = {.path = place.path, .range = range, .actions = json_array()};
    if (!place.workspace || !call->editor->abilities.takes_code_actions ||
        (json_array_size(kinds) && !rpc_lists(kinds, "quickfix")) || !may_have_actions(call, place, range)) {
        return asking.actions;
    }
    // The user is told of a failure with the diagnostics, and not at each move of the cursor.
    Error error = {0};
    buffer_change_run(call->editor, place.workspace, call->arena, offer_sure_edits, &asking, &error);
    if (asking.guesses.count) {
        buffer_change_run(call->editor, place.workspace, call->arena, offer_guesses, &asking, &error);
    }
    return asking.actions;
}
