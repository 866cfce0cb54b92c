#include "lsp/synchronize.h"

#include <unistd.h>

#include "lsp/uri.h"
#include "readers/markers.h"

/* Typing in other files waits to be checked until it is saved. */
static void set_text(Call *call, Buffer *buffer, json_t *text) {
    buffer->version = json_integer_value(rpc_get(call->params, "textDocument.version"));
    buffer_set_text(buffer, &call->editor->packs->files, text);
    buffer->place.workspace->needs_check |=
        editor_may_read(call->editor, buffer->place) || str_contains(rpc_text(text), STR(SAME_MARKER));
}

json_t *note_opening(Call *call) {
    const WorkspacePath place = call_locate(call, call->params, "textDocument.uri");
    const Str uri = rpc_text(rpc_get(call->params, "textDocument.uri"));
    json_t *text = rpc_get(call->params, "textDocument.text");
    if (!json_is_string(text)) {
        return call_lacks(call, "textDocument.text");
    }
    if (place.workspace) {
        Buffer *buffer = buffers_open(&call->editor->buffers, uri, place);
        buffer->was_on_disk = access(uri_to_path(call->arena, uri).data, F_OK) == 0;
        set_text(call, buffer, json_incref(text));
    }
    return NULL;
}

static Buffer *named_buffer(Call *call) {
    return buffers_find_uri(&call->editor->buffers, rpc_text(rpc_get(call->params, "textDocument.uri")));
}

/* The server asks for whole texts, so that one lost message cannot spoil all later positions. A range is
 * honoured all the same. Absent for a malformed event. */
static Str text_after(Call *call, Str text, json_t *event) {
    const Str inserted = rpc_text(json_object_get(event, "text"));
    json_t *range = json_object_get(event, "range");
    if (!inserted.data || !json_is_object(range)) {
        return inserted;
    }
    const Mapper mapper = mapper_new(call->arena, call->editor->abilities.columns, text, text);
    Span span;
    if (!mapper_shown_offset(&mapper, json_object_get(range, "start"), &span.start) ||
        !mapper_shown_offset(&mapper, json_object_get(range, "end"), &span.end) || span.end < span.start) {
        return STR_NONE;
    }
    return str_concat(call->arena, str_concat(call->arena, str_slice(text, 0, span.start), inserted),
                      str_skip(text, span.end));
}

json_t *note_change(Call *call) {
    Buffer *buffer = named_buffer(call);
    const json_t *events = rpc_get(call->params, "contentChanges");
    if (!buffer) {
        return NULL;
    }
    Str text = json_is_array(events) ? rpc_text(buffer->text) : STR_NONE;
    for (size_t i = 0; text.data && i < json_array_size(events); i++) {
        text = text_after(call, text, json_array_get(events, i));
    }
    if (!text.data) {
        return call_lacks(call, "contentChanges");
    }
    set_text(call, buffer, rpc_string(text));
    return NULL;
}

json_t *note_closing(Call *call) {
    Buffer *buffer = named_buffer(call);
    if (buffer) {
        buffer->place.workspace->needs_check = true;
        buffers_close(&call->editor->buffers, buffer);
    }
    return NULL;
}

json_t *note_saving(Call *call) {
    Buffer *buffer = named_buffer(call);
    if (buffer) {
        buffer->was_on_disk = buffer->place.workspace->needs_check = true;
    }
    return NULL;
}

void add_folders(Editor *editor, const json_t *folders) {
    for (size_t i = 0; i < json_array_size(folders); i++) {
        workspaces_add_folder(&editor->workspaces,
                              rpc_text(json_object_get(json_array_get(folders, i), "uri")));
    }
}

json_t *note_folders(Call *call) {
    add_folders(call->editor, rpc_get(call->params, "event.added"));
    return NULL;
}
