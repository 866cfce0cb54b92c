/* JSON-RPC messages. As with the "o" of json_pack, a function that sends a value takes its reference. */
#ifndef KNOCKON_LSP_RPC_H
#define KNOCKON_LSP_RPC_H

#include <jansson.h>

#include "lsp/framing.h"

typedef enum RpcCode {
    RPC_OK = 0,
    RPC_PARSE_ERROR = -32700,
    RPC_INVALID_REQUEST = -32600,
    RPC_METHOD_NOT_FOUND = -32601,
    RPC_INVALID_PARAMS = -32602,
    RPC_NOT_INITIALIZED = -32002,
    RPC_CANCELLED = -32800,
    RPC_REQUEST_FAILED = -32803,
} RpcCode;

typedef enum MessageKind {
    MESSAGE_REQUEST,
    MESSAGE_NOTIFICATION,
    MESSAGE_RESPONSE,
    MESSAGE_MALFORMED
} MessageKind;

enum { PROBLEM_CAPACITY = 256 };

/* The other fields borrow from `json`, which the message's holder releases. */
typedef struct Message {
    MessageKind kind;
    json_t *json;
    json_t *id, *params; /* either may be NULL */
    Str method;
    RpcCode code; /* with `problem`, the answer to a malformed one */
    char problem[PROBLEM_CAPACITY];
} Message;

Message rpc_parse(Frame frame);

/* A NULL result or id is sent as null. The id is only borrowed. */
void rpc_answer(FILE *output, json_t *id, json_t *result);
void rpc_refuse(FILE *output, json_t *id, RpcCode code, Str reason);
void rpc_notify(FILE *output, const char *method, json_t *params);

/* A string for people to read. Malformed UTF-8, which JSON cannot carry, is replaced. */
json_t *rpc_string(Str text);
/* Absent unless the value is a string. */
Str rpc_text(const json_t *value);
/* The member at a path such as "textDocument.uri", or NULL. */
json_t *rpc_get(json_t *object, const char *path);
/* Whether the value is an array that holds the string. */
bool rpc_lists(const json_t *array, const char *text);
/* Releases what the slot holds, and gives it the reference to `value`. */
void rpc_replace(json_t **slot, json_t *value);
/* Appends to the array that the object has under the key, which is made if need be. It takes the reference.
 */
void rpc_append_at(json_t *object, const char *key, json_t *value);

#endif
