#include "lsp/cursor.h"

typedef struct Pointing {
    Call *call;
    Str path;
    CursorAnswer *answer;
    json_t *result;
} Pointing;

static void point(BufferChange *change, void *context) {
    Pointing *pointing = context;
    const Mapper *mapper = change_mapper(change, pointing->path);
    size_t offset = 0;
    if (!mapper_shown_offset(mapper, rpc_get(pointing->call->params, "position"), &offset)) {
        call_lacks(pointing->call, "position");
        return;
    }
    Cursor cursor = {.call = pointing->call, .change = change, .snapshot = change_snapshot(change)};
    ModelFile *file = cursor.snapshot ? snapshot_file(cursor.snapshot, pointing->path) : NULL;
    if (file && file->reader && mapper_read_offset(mapper, offset, &offset) &&
        thing_at(cursor.snapshot, file, offset, WANT_NAME, &cursor.thing)) {
        rpc_replace(&pointing->result, pointing->answer(&cursor));
    }
}

json_t *answer_at_cursor(Call *call, CursorAnswer *answer) {
    const WorkspacePath place = call_locate(call, call->params, "textDocument.uri");
    Pointing pointing = {.call = call, .path = place.path, .answer = answer};
    if (place.workspace && editor_may_read(call->editor, place)) {
        buffer_change_run(call->editor, place.workspace, call->arena, point, &pointing, &call->error);
    }
    return pointing.result;
}

json_t *thing_range(BufferChange *change, Snapshot *snapshot, const Thing *thing) {
    if (thing->sort == THING_FILE || thing->sort == THING_FOLDER) {
        const Mapper start = mapper_new(change->arena, COLUMNS_UTF8, STR(""), STR(""));
        return mapper_range(&start, (Span){0});
    }
    return mapper_range(change_mapper(change, thing->path), thing_bare_span(snapshot, thing));
}

json_t *thing_location(BufferChange *change, Snapshot *snapshot, const Thing *thing) {
    return thing->file ? json_pack("{ss so}", "uri", change_uri(change, thing->file->source->path), "range",
                                   thing_range(change, snapshot, thing))
                       : NULL;
}
