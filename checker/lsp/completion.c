#include "lsp/completion.h"

#include "lsp/buffer_change.h"
#include "query/completion.h"
#include "result/locate.h"

enum { ITEM_REFERENCE = 18 };

typedef struct Typing {
    const Buffer *buffer;
    size_t cursor;   /* in the buffer */
    size_t inserted; /* how many bytes the text that is read has there besides */
    json_t *items;
} Typing;

/* The query layer needs a word at the cursor, in a text that parses: `needs: [` is read as `needs: [x]`.
 * Absent when none of these makes one. */
static Str text_with_word(Call *call, const Buffer *buffer, size_t cursor) {
    static const char *const FILLINGS[] = {"x", "x]", "x }}", "x\"", "x'", "x\" }}", "x}"};
    const Str text = rpc_text(buffer->text);
    const Str before = str_slice(text, 0, cursor);
    for (size_t i = 0; i < COUNT_OF(FILLINGS); i++) {
        const Str filled = str_concat(call->arena, str_concat(call->arena, before, str_from(FILLINGS[i])),
                                      str_skip(text, cursor));
        if (!syntax_problem(call->arena, &call->editor->packs->files, buffer->place.path, filled,
                            &(TextPosition){0})
                 .data) {
            return filled;
        }
    }
    return STR_NONE;
}

static json_t *item_of(Arena *arena, const Thing *thing, json_t *range) {
    const Str detail = str_format(arena, "%.*s%s%.*s", STR_ARG(thing->kind), thing->kind.data ? " in " : "",
                                  STR_ARG(thing->path));
    return json_pack("{so si so s{sO so}}", "label", rpc_string(thing->text), "kind", ITEM_REFERENCE,
                     "detail", rpc_string(detail), "textEdit", "range", range, "newText",
                     rpc_string(thing->text));
}

static void list_names(BufferChange *change, void *context) {
    const Typing *typing = context;
    const Str path = typing->buffer->place.path;
    const Mapper *mapper = change_mapper(change, path);
    const size_t cursor = typing->cursor + mapper->mark_length;
    Snapshot *snapshot = change_snapshot(change);
    ModelFile *file = snapshot ? snapshot_file(snapshot, path) : NULL;
    const Completions found = file ? completions_at(snapshot, file, cursor) : (Completions){0};
    if (change->error->failed || !found.things.count || found.span.start > cursor ||
        found.span.start < text_line_start(mapper->read, cursor)) {
        return;
    }
    const size_t after =
        found.span.end > cursor + typing->inserted ? found.span.end - cursor - typing->inserted : 0;
    const size_t line_end = text_line_end(mapper->shown, typing->cursor);
    const size_t end = typing->cursor + after < line_end ? typing->cursor + after : line_end;
    json_t *range = mapper_shown_range(mapper, (Span){found.span.start - mapper->mark_length, end});
    Locator locator = {.model = snapshot->model};
    VEC_EACH (thing, &found.things) {
        if (thing->sort != THING_FIELD || thing->kind.data || !field_is_sensitive(&locator, thing->field)) {
            json_array_append_new(typing->items, item_of(change->arena, thing, range));
        }
    }
    json_decref(range);
}

json_t *answer_completion(Call *call) {
    const WorkspacePath place = call_locate(call, call->params, "textDocument.uri");
    Buffer *buffer = buffers_find(&call->editor->buffers, place.workspace, place.path);
    if (!buffer || !editor_may_read(call->editor, place)) {
        return NULL;
    }
    const Str text = rpc_text(buffer->text);
    const Mapper mapper = mapper_new(call->arena, call->editor->abilities.columns, text, text);
    Typing typing = {.buffer = buffer};
    if (!mapper_shown_offset(&mapper, rpc_get(call->params, "position"), &typing.cursor)) {
        return call_lacks(call, "position");
    }
    const Str filled = text_with_word(call, buffer, typing.cursor);
    typing.items = json_array();
    if (filled.data) {
        typing.inserted = filled.length - text.length;
        buffer->trial = filled;
        buffer_change_run(call->editor, place.workspace, call->arena, list_names, &typing, &call->error);
        buffer->trial = STR_NONE;
    }
    return typing.items;
}
