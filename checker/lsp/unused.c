#include "lsp/unused.h"

#include "lsp/cursor.h"
#include "lsp/diagnostics.h"
#include "query/unused/unused.h"

enum { TAG_UNNECESSARY = 1 };

/* For a whole file, its first line is faded. */
static json_t *hint_of(BufferChange *change, Snapshot *snapshot, const Unused *unused) {
    const Thing *thing = &unused->thing;
    const Mapper *mapper = change_mapper(change, thing->path);
    json_t *range = thing->sort == THING_FILE
                        ? mapper_shown_range(mapper, (Span){0, text_line_end(mapper->shown, 0)})
                        : thing_range(change, snapshot, thing);
    const Str message =
        str_format(change->arena, "%.*s \"%.*s\" is unused", STR_ARG(thing->kind), STR_ARG(thing->name));
    return json_pack("{so si s[i] ss so}", "range", range, "severity", URGENCY_HINT, "tags", TAG_UNNECESSARY,
                     "source", "knockon", "message", rpc_string(text_printable(change->arena, message)));
}

static void find_unused(BufferChange *change, void *context) {
    const UnusedRequest *request = context;
    const Buffers *buffers = &change->editor->buffers;
    Snapshot *snapshot = change_snapshot(change);
    const UnusedThings found = snapshot ? things_unused(snapshot, request) : (UnusedThings){0};
    if (change->error->failed) {
        return;
    }
    VEC_EACH (path, &request->paths) {
        rpc_replace(&buffers_find(buffers, change->workspace, *path)->unused, json_array());
    }
    VEC_EACH (unused, &found.listed) {
        const Buffer *buffer = buffers_find(buffers, change->workspace, unused->thing.path);
        if (buffer) {
            json_array_append_new(buffer->unused, hint_of(change, snapshot, unused));
        }
    }
}

void unused_update(Editor *editor, Workspace *workspace) {
    Arena arena = {0};
    UnusedRequest request = {0};
    for (const Buffer *buffer = editor->buffers.first; buffer; buffer = buffer->next) {
        if (buffer->place.workspace == workspace && editor_may_read(editor, buffer->place)) {
            VEC_PUSH(&arena, &request.paths, buffer->place.path);
        }
    }
    Error error = {0};
    if (request.paths.count) {
        buffer_change_run(editor, workspace, &arena, find_unused, &request, &error);
    }
    workspace->needs_unused = error.failed && *editor->is_cancelled;
    if (!error.failed) {
        diagnostics_publish(editor, workspace);
    }
    arena_free(&arena);
}
