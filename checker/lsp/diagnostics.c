#include "lsp/diagnostics.h"

#include "infer/infer.h"
#include "reporters/parts/wording.h"

enum { MOST_RELATED = 20 };

Result *change_check(BufferChange *change, bool accepts_guesses) {
    Request request = change_request(change);
    request.set = &change->set;
    request.accepts_guesses = accepts_guesses;
    return infer_intents(change->arena, &request, change->error)
               ? engine_complete(change->arena, &request, change->error)
               : NULL;
}

static void add_related(BufferChange *change, json_t *related, const Location *location, Str text) {
    if (json_array_size(related) < MOST_RELATED) {
        json_array_append_new(related, json_pack("{so so}", "location", change_location(change, location),
                                                 "message", rpc_string(text)));
    }
}

/* What the editor cannot show as a link goes into the message. */
json_t *diagnostic_of(BufferChange *change, const Finding *finding) {
    const Wording wording = {.arena = change->arena};
    json_t *related = change->editor->abilities.shows_related ? json_array() : NULL;
    Buf message = {.arena = change->arena};
    buf_add(&message, wording_text(&wording, finding->message));
    VEC_EACH (cause, &finding->causes) {
        const Str text = str_concat(change->arena, STR("because "), wording_cause(&wording, cause));
        if (related) {
            add_related(change, related, &cause->location, text);
        } else if (cause < finding->causes.items + MOST_RELATED) {
            buf_format(&message, "\n%s", text.data);
        }
    }
    VEC_EACH (note, &finding->notes) {
        if (related && note->location.file.data) {
            add_related(change, related, &note->location, wording_text(&wording, note->text));
        } else {
            buf_format(&message, "\n%.*s", STR_ARG(wording_note(&wording, note)));
        }
    }
    return json_pack("{so si so ss so so*}", "range", change_range(change, &finding->location), "severity",
                     finding->is_error ? URGENCY_ERROR : URGENCY_WARNING, "code",
                     rpc_string(finding->rule->id), "source", "knockon", "message",
                     rpc_string(buf_str(&message)), "relatedInformation", related);
}

static json_t *diagnostic_of_stand_in(BufferChange *change, const StandIn *stand_in) {
    const Mapper *read = change_mapper(change, stand_in->path);
    const Mapper shown = mapper_new(change->arena, read->unit, read->shown, read->shown);
    const size_t start = mapper_report_offset(&shown, stand_in->position);
    const Str message = str_format(change->arena, "%s; until this is mended, an earlier version is checked",
                                   text_printable(change->arena, stand_in->problem).data);
    return json_pack("{so si ss so}", "range",
                     mapper_range(&shown, (Span){start, text_line_end(shown.read, start)}), "severity",
                     URGENCY_INFORMATION, "source", "knockon", "message", rpc_string(message));
}

static json_t *diagnostic_of_skipped(BufferChange *change, const SkippedFile *skipped) {
    const Str message = str_concat(change->arena, STR("not read: "),
                                   wording_skipped(&(Wording){.arena = change->arena}, skipped));
    return json_pack("{so si ss so}", "range",
                     mapper_shown_range(change_mapper(change, skipped->file), (Span){0}), "severity",
                     URGENCY_INFORMATION, "source", "knockon", "message", rpc_string(message));
}

static void add_repairable(BufferChange *change, const Location *location) {
    rpc_append_at(change->workspace->repairable, change_uri(change, location->file),
                  change_range(change, location));
}

static void record_findings(BufferChange *change, const Result *result) {
    Workspace *workspace = change->workspace;
    rpc_replace(&workspace->findings, json_object());
    rpc_replace(&workspace->repairable, json_object());
    VEC_EACH (finding, &result->findings) {
        rpc_append_at(workspace->findings, change_uri(change, finding->location.file),
                      diagnostic_of(change, finding));
        add_repairable(change, &finding->location);
        VEC_EACH (cause, &finding->causes) {
            add_repairable(change, &cause->location);
        }
    }
    VEC_EACH (guess, &result->guesses) {
        add_repairable(change, &guess->change.location);
    }
}

static void record_unread_files(BufferChange *change, const Result *result) {
    Workspace *workspace = change->workspace;
    VEC_EACH (skipped, &result->skipped) {
        if (skipped_needs_look(skipped)) {
            rpc_append_at(workspace->findings, change_uri(change, skipped->file),
                          diagnostic_of_skipped(change, skipped));
        }
    }
    VEC_EACH (stand_in, &change->stand_ins) {
        rpc_append_at(workspace->findings, change_uri(change, stand_in->path),
                      diagnostic_of_stand_in(change, stand_in));
    }
}

static void check_and_record(BufferChange *change, void *context) {
    (void)context;
    const Result *result = change_check(change, false);
    if (!result) {
        return;
    }
    record_findings(change, result);
    record_unread_files(change, result);
    for (Buffer *buffer = change->editor->buffers.first; buffer; buffer = buffer->next) {
        if (buffer->place.workspace == change->workspace) {
            buffer_mark_checked(buffer);
        }
    }
}

/* The same failure is told once, not after every key. */
static void note_outcome(Editor *editor, Workspace *workspace, const Error *error) {
    const Str message = str_from(error->message);
    const uint64_t failure = error->failed ? str_hash(message) : 0;
    if (failure && failure != workspace->failure) {
        editor_tell(editor, URGENCY_ERROR, message);
    }
    workspace->failure = failure;
    if (failure) {
        rpc_replace(&workspace->findings, NULL);
        rpc_replace(&workspace->repairable, NULL);
    }
}

void diagnostics_update(Editor *editor, Workspace *workspace) {
    Arena arena = {0};
    Error error = {0};
    if (workspace->has_git) {
        buffer_change_run(editor, workspace, &arena, check_and_record, NULL, &error);
    }
    if (!*editor->is_cancelled) {
        workspace->needs_check = false;
        workspace->needs_unused = editor->abilities.fades_unused && workspace->has_git && !error.failed;
        note_outcome(editor, workspace, &error);
        diagnostics_publish(editor, workspace);
    }
    arena_free(&arena);
}

/* By URI, with the version of each open buffer: an editor may drop what it was told about an older one. */
static json_t *current_diagnostics(const Editor *editor, const Workspace *workspace) {
    json_t *lists = workspace->findings ? json_deep_copy(workspace->findings) : json_object();
    for (const Buffer *buffer = editor->buffers.first; buffer; buffer = buffer->next) {
        for (size_t i = 0; buffer->place.workspace == workspace && i < json_array_size(buffer->unused); i++) {
            rpc_append_at(lists, buffer->uri.data, json_incref(json_array_get(buffer->unused, i)));
        }
    }
    json_t *current = json_object();
    const char *uri = NULL;
    json_t *list = NULL;
    json_object_foreach(lists, uri, list) {
        json_object_set_new(current, uri, json_pack("{ss sO}", "uri", uri, "diagnostics", list));
    }
    for (const Buffer *buffer = editor->buffers.first; buffer; buffer = buffer->next) {
        if (buffer->place.workspace == workspace) {
            list = json_object_get(lists, buffer->uri.data);
            json_object_set_new(current, buffer->uri.data,
                                json_pack("{ss sI so}", "uri", buffer->uri.data, "version", buffer->version,
                                          "diagnostics", list ? json_incref(list) : json_array()));
        }
    }
    json_decref(lists);
    return current;
}

void diagnostics_publish(Editor *editor, Workspace *workspace) {
    static const char METHOD[] = "textDocument/publishDiagnostics";
    json_t *current = current_diagnostics(editor, workspace);
    const char *uri = NULL;
    json_t *params = NULL;
    json_object_foreach(workspace->published, uri, params) {
        if (!json_object_get(current, uri) && json_array_size(json_object_get(params, "diagnostics"))) {
            rpc_notify(editor->output, METHOD, json_pack("{ss s[]}", "uri", uri, "diagnostics"));
        }
    }
    json_object_foreach(current, uri, params) {
        if (!json_equal(params, json_object_get(workspace->published, uri))) {
            rpc_notify(editor->output, METHOD, json_incref(params));
        }
    }
    rpc_replace(&workspace->published, current);
}
