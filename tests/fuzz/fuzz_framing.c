/* What an editor sends: frames, the JSON-RPC in them, and the URIs, texts and positions in that. */
#include "lsp/mapper.h"
#include "lsp/rpc.h"
#include "lsp/uri.h"
#include "tests/fuzz/fuzz.h"

enum { SMALL_LIMIT = 400 };

static void check_uri(Arena *arena, Str uri) {
    const Str path = uri_to_path(arena, uri);
    if (path.data) {
        REQUIRE(str_starts(path, STR("/")) && strlen(path.data) == path.length);
        REQUIRE(str_starts(path, STR("//")) ||
                str_equal(uri_to_path(arena, uri_from_path(arena, path)), path));
    }
}

/* A position leads to an offset whose own position leads there again, and a span that is shown is the same
 * in both texts. */
static void check_position(Arena *arena, json_t *params, ColumnUnit unit) {
    const Str shown = rpc_text(rpc_get(params, "text"));
    const Str read = rpc_text(rpc_get(params, "earlier"));
    const Mapper mapper = mapper_new(arena, unit, read.data ? read : shown, shown);
    size_t offset = 0;
    size_t again = 0;
    if (!shown.data || !mapper_shown_offset(&mapper, rpc_get(params, "position"), &offset)) {
        return;
    }
    json_t *range = mapper_shown_range(&mapper, (Span){offset, offset});
    REQUIRE(offset <= shown.length && mapper_shown_offset(&mapper, rpc_get(range, "end"), &again) &&
            again == offset);
    json_decref(range);
    if (mapper_read_offset(&mapper, offset, &again)) {
        const Span rest_of_line = {again, text_line_end(mapper.read, again)};
        Span mapped;
        range = mapper_range(&mapper, rest_of_line);
        REQUIRE(mapper_shown_offset(&mapper, rpc_get(range, "start"), &mapped.start) &&
                mapper_shown_offset(&mapper, rpc_get(range, "end"), &mapped.end) &&
                mapped.start <= mapped.end);
        REQUIRE(!mapper_is_shown(&mapper, rest_of_line) ||
                str_equal(str_slice(shown, mapped.start, mapped.end),
                          str_slice(mapper.read, again, rest_of_line.end)));
        json_decref(range);
    }
}

/* Whatever it was, the answer is one frame that holds a response. */
static void check_answer(Arena *arena, const Message *message) {
    char *bytes = NULL;
    size_t size = 0;
    FILE *output = open_memstream(&bytes, &size);
    rpc_refuse(output, message->id, message->code,
               str_concat(arena, message->method, str_from(message->problem)));
    REQUIRE(fclose(output) == 0);
    FILE *input = fmemopen(bytes, size, "r");
    const Message answer = rpc_parse(frame_read(arena, input, size));
    REQUIRE(answer.kind == MESSAGE_RESPONSE && getc(input) == EOF);
    REQUIRE(!message->id || json_equal(message->id, answer.id));
    json_decref(answer.json);
    (void)fclose(input);
    free(bytes);
}

static void fuzz(Arena *arena, Str input) {
    FILE *stream =
        input.length ? fmemopen(arena_copy(arena, input.data, input.length), input.length, "r") : NULL;
    for (Frame frame;
         stream && ((frame = frame_read(arena, stream, SMALL_LIMIT)).body.data || frame.problem.data);) {
        REQUIRE(!frame.body.data != !frame.problem.data);
        REQUIRE(frame.body.length <= SMALL_LIMIT && (!frame.body.length || str_contains(input, frame.body)));
        const Message message = rpc_parse(frame);
        REQUIRE((message.kind == MESSAGE_MALFORMED) == (message.code != RPC_OK));
        REQUIRE(message.kind != MESSAGE_REQUEST || (message.id && message.method.data));
        check_answer(arena, &message);
        check_uri(arena, rpc_text(rpc_get(message.params, "uri")));
        check_position(arena, message.params, COLUMNS_UTF16);
        check_position(arena, message.params, COLUMNS_UTF8);
        json_decref(message.json);
    }
    if (stream) {
        REQUIRE(feof(stream));
        (void)fclose(stream);
    }
}
