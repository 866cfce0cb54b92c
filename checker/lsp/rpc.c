#include "lsp/rpc.h"

#include <stdlib.h>

#include "yaml/encoding.h"

enum { KEY_CAPACITY = 64 };

static Message malformed(Message message, RpcCode code, Str problem) {
    message.kind = MESSAGE_MALFORMED;
    message.code = code;
    (void)snprintf(message.problem, sizeof message.problem, "%.*s", STR_ARG(problem));
    return message;
}

/* Jansson's own words would quote the text, which may be a secret. */
static Message not_json(const json_error_t *error) {
    char problem[PROBLEM_CAPACITY];
    (void)snprintf(problem, sizeof problem, "the message is not valid JSON at byte %d", error->position);
    return malformed((Message){0}, RPC_PARSE_ERROR, str_from(problem));
}

Message rpc_parse(Frame frame) {
    if (frame.problem.data) {
        return malformed((Message){0}, RPC_PARSE_ERROR, frame.problem);
    }
    json_error_t error;
    json_t *json = json_loadb(frame.body.data, frame.body.length, JSON_ALLOW_NUL | JSON_DECODE_ANY, &error);
    if (!json) {
        return not_json(&error);
    }
    json_t *id = json_object_get(json, "id");
    Message message = {.kind = id ? MESSAGE_REQUEST : MESSAGE_NOTIFICATION,
                       .json = json,
                       .id = json_is_integer(id) || json_is_string(id) ? id : NULL,
                       .params = json_object_get(json, "params"),
                       .method = rpc_text(json_object_get(json, "method"))};
    if (!message.method.data && id && (json_object_get(json, "result") || json_object_get(json, "error"))) {
        message.kind = MESSAGE_RESPONSE;
        return message;
    }
    if (!str_is(rpc_text(json_object_get(json, "jsonrpc")), "2.0") || !message.method.data ||
        id != message.id) {
        return malformed(
            message, RPC_INVALID_REQUEST,
            STR("a request is an object with \"jsonrpc\": \"2.0\", a method, and an integer or a "
                "string as its id"));
    }
    return message;
}

/* A failed write is not reported: a client that has gone also closes the input, which ends the server. */
static void send(FILE *output, json_t *message) {
    char *text = json_dumps(message, JSON_COMPACT);
    if (text) {
        (void)frame_write(output, str_from(text));
    }
    free(text);
    json_decref(message);
}

void rpc_answer(FILE *output, json_t *id, json_t *result) {
    send(output, json_pack("{ss sO? so?}", "jsonrpc", "2.0", "id", id, "result", result));
}

void rpc_refuse(FILE *output, json_t *id, RpcCode code, Str reason) {
    send(output, json_pack("{ss sO? s{si so}}", "jsonrpc", "2.0", "id", id, "error", "code", (int)code,
                           "message", rpc_string(reason)));
}

void rpc_notify(FILE *output, const char *method, json_t *params) {
    send(output, json_pack("{ss ss so}", "jsonrpc", "2.0", "method", method, "params", params));
}

json_t *rpc_string(Str text) {
    Arena scratch = {0};
    const Str valid = text.length ? encoding_repair(&scratch, text) : STR("");
    json_t *string = json_stringn(valid.data, valid.length);
    arena_free(&scratch);
    return string;
}

Str rpc_text(const json_t *value) {
    return (Str){json_string_value(value), json_string_length(value)};
}

json_t *rpc_get(json_t *object, const char *path) {
    Str rest = str_from(path);
    for (Str name; object && str_next(&rest, '.', &name);) {
        char key[KEY_CAPACITY];
        (void)snprintf(key, sizeof key, "%.*s", STR_ARG(name));
        object = json_object_get(object, key);
    }
    return object;
}

bool rpc_lists(const json_t *array, const char *text) {
    for (size_t i = 0; i < json_array_size(array); i++) {
        if (str_is(rpc_text(json_array_get(array, i)), text)) {
            return true;
        }
    }
    return false;
}

void rpc_replace(json_t **slot, json_t *value) {
    json_decref(*slot);
    *slot = value;
}

void rpc_append_at(json_t *object, const char *key, json_t *value) {
    if (!json_object_get(object, key)) {
        json_object_set_new(object, key, json_array());
    }
    json_array_append_new(json_object_get(object, key), value);
}
