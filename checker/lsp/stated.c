#include "lsp/stated.h"

#include "reporters/parts/wording.h"

enum { MOST_LISTED = 3 };

static bool is_done(const FinishedChange *finished) {
    return finished && !finished->result->refusal.data;
}

static Str key_of(Arena *arena, const OfferedEdit *edit) {
    const Str place = str_format(arena, "%zu %zu %zu ", edit->span.start, edit->span.end, edit->path.length);
    return str_concat(arena, str_concat(arena, place, edit->path), edit->replacement);
}

/* Adds the edits that the offer lacks. False, and it adds none, when they alter one that it has: then they
 * cannot be declined alone. Nor can they beside a certain one, in an editor that asks about whole files. */
static bool add_further_edits(BufferChange *change, Offer *offer, const FinishedChange *finished,
                              Certainty certainty) {
    Arena *arena = change->arena;
    Map offered = {0};
    Map certain_files = {0};
    VEC_EACH (edit, &offer->edits) {
        map_add(arena, &offered, key_of(arena, edit));
        if (change->editor->abilities.confirms_whole_files && edit->certainty == CERTAIN) {
            map_put(arena, &certain_files, edit->path, edit);
        }
    }
    bool is_apart = true;
    const size_t before = offer->edits.count;
    size_t kept = 0;
    VEC_EACH (file, &finished->files) {
        VEC_EACH (splice, &(*file)->splices) {
            const OfferedEdit edit = {(*file)->path, splice->range, splice->text, certainty};
            if (map_add(arena, &offered, key_of(arena, &edit))) {
                VEC_PUSH(arena, &offer->edits, edit);
                is_apart &= !map_get(&certain_files, edit.path);
            } else {
                kept++;
            }
        }
    }
    is_apart &= kept == before;
    offer->edits.count = is_apart ? offer->edits.count : before;
    return is_apart;
}

static void list_findings(const Wording *wording, const Result *result, bool errors, Buf *out) {
    size_t count = 0;
    VEC_EACH (finding, &result->findings) {
        if (finding->is_error == errors && count++ < MOST_LISTED) {
            buf_format(out, " %.*s: %.*s.", STR_ARG(wording_place(wording, &finding->location)),
                       STR_ARG(wording_text(wording, finding->message)));
        }
    }
    if (count > MOST_LISTED) {
        buf_format(out, " And %zu more.", count - MOST_LISTED);
    }
}

static void refuse(BufferChange *change, const Result *result) {
    Buf reason = {.arena = change->arena};
    buf_format(&reason, "Cannot %.*s: %.*s.", STR_ARG(result->request), STR_ARG(result->refusal));
    list_findings(&(Wording){.arena = change->arena}, result, true, &reason);
    error_set(change->error, "%s", reason.data);
}

typedef VEC(const Location *) Locations;

static void list_left(const Wording *wording, const char *one, const char *many, const Locations *left,
                      Buf *out) {
    for (size_t i = 0; i < left->count && i < MOST_LISTED; i++) {
        if (i == 0) {
            buf_format(out, " Left %zu %s:", left->count, left->count == 1 ? one : many);
        }
        buf_format(out, "%s %.*s", i ? "," : "", STR_ARG(wording_place(wording, left->items[i])));
    }
    buf_text(out, left->count > MOST_LISTED ? " and others." : left->count ? "." : "");
}

static void tell_what_is_left(BufferChange *change, const Result *result) {
    const Wording wording = {.arena = change->arena};
    Locations guesses = {0};
    Locations mentions = {0};
    VEC_EACH (guess, &result->guesses) {
        VEC_PUSH(change->arena, &guesses, &guess->change.location);
    }
    VEC_EACH (mention, &result->mentions) {
        if (!mention->is_edited) {
            VEC_PUSH(change->arena, &mentions, &mention->change.location);
        }
    }
    Buf text = {.arena = change->arena};
    list_left(&wording, "guess", "guesses", &guesses, &text);
    list_left(&wording, "mention", "mentions", &mentions, &text);
    list_findings(&wording, result, false, &text);
    VEC_EACH (skipped, &result->skipped) {
        if (skipped_needs_look(skipped)) {
            buf_format(&text, " %.*s was not read: %.*s.", STR_ARG(wording_text(&wording, skipped->file)),
                       STR_ARG(wording_skipped(&wording, skipped)));
        }
    }
    VEC_EACH (stand_in, &change->stand_ins) {
        buf_format(&text, " %.*s does not parse, so its latest lines were not read.",
                   STR_ARG(wording_text(&wording, stand_in->path)));
    }
    if (text.length) {
        editor_tell(change->editor, URGENCY_WARNING, str_trim(buf_str(&text)));
    }
}

/* The fuller of the two changes whose edits the offer could take. Moves are never left to be confirmed. */
static const FinishedChange *accept_more(BufferChange *change, Offer *offer, const StatedChange *stated,
                                         CommandContext *context, Certainty certainty,
                                         const FinishedChange *so_far) {
    CommandContext accepting = *context;
    accepting.settings.accepts_guesses |= certainty == GUESSED;
    accepting.settings.report.mentions.edits_all |= certainty == MENTIONED;
    const FinishedChange *fuller = stated->run(&accepting, stated->arguments);
    const bool moves_more = fuller && !stated->leaves_moves && fuller->moves.count != so_far->moves.count;
    if (!is_done(fuller) || moves_more || !add_further_edits(change, offer, fuller, certainty)) {
        return so_far;
    }
    *context = accepting;
    return fuller;
}

/* An editor would ask what to do about those moves too, and their edits are made already. */
static void add_moves(BufferChange *change, Offer *offer, const FinishedChange *finished) {
    rpc_replace(&change->editor->offered_moves, json_object());
    VEC_EACH (move, &finished->moves) {
        VEC_PUSH(change->arena, &offer->moves, (OfferedMove){move->from, move->to});
        json_object_set_new(change->editor->offered_moves, change_uri(change, move->from),
                            json_string(change_uri(change, move->to)));
    }
}

json_t *stated_edit(BufferChange *change, Snapshot *snapshot, const StatedChange *stated) {
    const Editor *editor = change->editor;
    CommandContext context = {.snapshot = snapshot, .settings = change_request(change)};
    const FinishedChange *finished = stated->run(&context, stated->arguments);
    Offer offer = {0};
    if (!finished) {
        return NULL;
    }
    add_further_edits(change, &offer, finished, CERTAIN);
    if (editor->abilities.confirms_edits && finished->result->guesses.count) {
        finished = accept_more(change, &offer, stated, &context, GUESSED, finished);
    }
    if (editor->abilities.confirms_edits && finished->result->mentions.count) {
        finished = accept_more(change, &offer, stated, &context, MENTIONED, finished);
    }
    if (!is_done(finished)) {
        refuse(change, finished->result);
    } else if (!stated->leaves_moves) {
        add_moves(change, &offer, finished);
    }
    json_t *edit = change->error->failed ? NULL : offer_as_workspace_edit(change, &offer, change->error);
    if (edit) {
        tell_what_is_left(change, finished->result);
    } else {
        rpc_replace(&change->editor->offered_moves, NULL);
    }
    return edit;
}
