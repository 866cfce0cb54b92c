#include "lsp/server.h"

#include <time.h>

#include "language/interest.h"
#include "language/load.h"
#include "lsp/actions.h"
#include "lsp/completion.h"
#include "lsp/diagnostics.h"
#include "lsp/navigation.h"
#include "lsp/queue.h"
#include "lsp/rename.h"
#include "lsp/symbols.h"
#include "lsp/synchronize.h"
#include "lsp/unused.h"
#include "lsp/watch.h"
#include "support/version.h"

/* In milliseconds. */
enum {
    PAUSE_IN_TYPING = 25,
    PAUSE_BEFORE_UNUSED = 300,
    SHORTEST_WATCH_INTERVAL = 1000,
    LONGEST_WATCH_INTERVAL = 20000
};
/* The interval is this many times what a look at the disk took. */
enum { WATCH_IDLE_FACTOR = 50 };

typedef enum Phase { PHASE_STARTING, PHASE_SERVING, PHASE_SHUT_DOWN } Phase;

typedef struct Server {
    Editor editor;
    Queue queue;
    Phase phase;
    int64_t next_check, next_unused, next_watch;
} Server;

typedef struct Handler {
    const char *method;
    MessageKind kind;
    json_t *(*run)(Call *call);
} Handler;

static const Handler HANDLERS[] = {
    {"textDocument/didOpen", MESSAGE_NOTIFICATION, note_opening},
    {"textDocument/didChange", MESSAGE_NOTIFICATION, note_change},
    {"textDocument/didSave", MESSAGE_NOTIFICATION, note_saving},
    {"textDocument/didClose", MESSAGE_NOTIFICATION, note_closing},
    {"workspace/didChangeWorkspaceFolders", MESSAGE_NOTIFICATION, note_folders},
    {"textDocument/definition", MESSAGE_REQUEST, answer_definition},
    {"textDocument/references", MESSAGE_REQUEST, answer_references},
    {"textDocument/hover", MESSAGE_REQUEST, answer_hover},
    {"textDocument/completion", MESSAGE_REQUEST, answer_completion},
    {"textDocument/prepareRename", MESSAGE_REQUEST, answer_prepare_rename},
    {"textDocument/rename", MESSAGE_REQUEST, answer_rename},
    {"workspace/willRenameFiles", MESSAGE_REQUEST, answer_will_rename_files},
    {"workspace/symbol", MESSAGE_REQUEST, answer_symbols},
    {"textDocument/codeAction", MESSAGE_REQUEST, answer_code_action},
};

static json_t *capabilities_for(const Abilities *abilities) {
    enum { WHOLE_TEXTS = 1 };
    json_t *folders = json_pack("{sb sb}", "supported", true, "changeNotifications", true);
    json_t *moves =
        json_pack("{s{s[{ss s{ss}}]}}", "willRename", "filters", "scheme", "file", "pattern", "glob", "**");
    const struct {
        const char *name;
        json_t *value;
    } members[] = {
        {"positionEncoding", json_string(abilities->columns == COLUMNS_UTF8 ? "utf-8" : "utf-16")},
        {"textDocumentSync", json_pack("{sb si sb}", "openClose", true, "change", WHOLE_TEXTS, "save", true)},
        {"definitionProvider", json_true()},
        {"referencesProvider", json_true()},
        {"hoverProvider", json_true()},
        {"workspaceSymbolProvider", json_true()},
        {"completionProvider", json_pack("{s[s]}", "triggerCharacters", ".")},
        {"codeActionProvider",
         abilities->takes_code_actions ? json_pack("{s[s]}", "codeActionKinds", "quickfix") : json_false()},
        {"renameProvider",
         abilities->prepares_renames ? json_pack("{sb}", "prepareProvider", true) : json_true()},
        {"workspace", json_pack("{so so}", "workspaceFolders", folders, "fileOperations", moves)},
    };
    json_t *capabilities = json_object();
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        json_object_set_new(capabilities, members[i].name, members[i].value);
    }
    return capabilities;
}

/* An editor that names no folder is served in the work trees of its files. */
static json_t *initialize(Call *call) {
    Editor *editor = call->editor;
    editor->abilities = abilities_of(call->params);
    add_folders(editor, rpc_get(call->params, "workspaceFolders"));
    if (!editor->workspaces.all.count) {
        workspaces_add_folder(&editor->workspaces, rpc_text(rpc_get(call->params, "rootUri")));
    }
    return json_pack("{so s{ss ss}}", "capabilities", capabilities_for(&editor->abilities), "serverInfo",
                     "name", "knockon", "version", KNOCKON_VERSION);
}

static json_t *refuse(Call *call, RpcCode code, const char *reason) {
    call->code = code;
    error_set(&call->error, "%s", reason);
    return NULL;
}

static json_t *dispatch(Server *server, const Message *message, Call *call) {
    const bool is_request = message->kind == MESSAGE_REQUEST;
    const bool is_initialize = is_request && str_is(message->method, "initialize");
    if (server->phase == PHASE_STARTING && !is_initialize) {
        return refuse(call, RPC_NOT_INITIALIZED, "the first request must be 'initialize'");
    }
    if (server->phase == PHASE_STARTING) {
        server->phase = PHASE_SERVING;
        return initialize(call);
    }
    if (server->phase == PHASE_SHUT_DOWN || is_initialize) {
        return refuse(call, RPC_INVALID_REQUEST,
                      is_initialize ? "'initialize' came twice" : "the server has shut down");
    }
    if (is_request && str_is(message->method, "shutdown")) {
        server->phase = PHASE_SHUT_DOWN;
        return NULL;
    }
    for (const Handler *handler = HANDLERS; handler < HANDLERS + COUNT_OF(HANDLERS); handler++) {
        if (handler->kind == message->kind && str_is(message->method, handler->method)) {
            json_t *result = server->queue.is_cancelled ? NULL : handler->run(call);
            if (server->queue.is_cancelled) {
                call->error = (Error){0};
                refuse(call, RPC_CANCELLED, "cancelled");
            }
            return result;
        }
    }
    return refuse(call, RPC_METHOD_NOT_FOUND, "knockon has no such method");
}

static int64_t now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (int64_t)time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

/* A notification cannot be answered, so a mistake in one goes to the editor's log. */
static void handle(Server *server, const Message *message) {
    FILE *output = server->editor.output;
    Arena arena = {0};
    Call call = {
        .editor = &server->editor, .arena = &arena, .params = message->params, .code = RPC_REQUEST_FAILED};
    json_t *result = dispatch(server, message, &call);
    if (message->kind == MESSAGE_REQUEST && call.error.failed) {
        rpc_refuse(output, message->id, call.code, str_from(call.error.message));
    } else if (message->kind == MESSAGE_REQUEST) {
        rpc_answer(output, message->id, json_incref(result));
    } else if (call.code == RPC_INVALID_PARAMS) {
        const Str text = str_format(&arena, "%.*s: %s", STR_ARG(message->method), call.error.message);
        rpc_notify(output, "window/logMessage",
                   json_pack("{si so}", "type", URGENCY_ERROR, "message", rpc_string(text)));
    }
    if (str_is(message->method, "textDocument/didChange")) {
        server->next_check = now() + PAUSE_IN_TYPING;
    }
    json_decref(result);
    arena_free(&arena);
}

static void watch_disk(Server *server) {
    const int64_t start = now();
    VEC_EACH (workspace, &server->editor.workspaces.all) {
        (*workspace)->needs_check |= (*workspace)->has_git && workspace_has_changed(*workspace);
    }
    const int64_t interval = (now() - start) * WATCH_IDLE_FACTOR;
    server->next_watch = now() + (interval < SHORTEST_WATCH_INTERVAL  ? SHORTEST_WATCH_INTERVAL
                                  : interval > LONGEST_WATCH_INTERVAL ? LONGEST_WATCH_INTERVAL
                                                                      : interval);
}

/* Work that no message asks for. Without a workspace, it is a look at the disk. */
typedef struct Chore {
    Workspace *workspace;
    int64_t due;
} Chore;

static Chore next_chore(const Server *server) {
    Chore chore = {NULL, server->next_watch};
    VEC_EACH (workspace, &server->editor.workspaces.all) {
        if ((*workspace)->needs_check) {
            return (Chore){*workspace, server->next_check};
        }
        if ((*workspace)->needs_unused && server->next_unused < chore.due) {
            chore = (Chore){*workspace, server->next_unused};
        }
    }
    return chore;
}

static long idle_time(const Server *server) {
    const int64_t left =
        server->phase == PHASE_SERVING ? next_chore(server).due - now() : LONGEST_WATCH_INTERVAL;
    return left > 0 ? (long)left : 0;
}

static void work_unasked(Server *server) {
    Workspace *workspace = next_chore(server).workspace;
    if (!workspace) {
        watch_disk(server);
        return;
    }
    queue_begin(&server->queue, workspace->needs_check ? WORK_DIAGNOSTICS : WORK_OPTIONAL);
    (workspace->needs_check ? diagnostics_update : unused_update)(&server->editor, workspace);
    server->next_unused = now() + PAUSE_BEFORE_UNUSED;
}

static void serve(Server *server) {
    const Message *message = NULL;
    for (Arrival arrival;
         (arrival = queue_take(&server->queue, idle_time(server), &message)) != ARRIVAL_END;) {
        if (arrival == ARRIVAL_TIMEOUT) {
            if (server->phase == PHASE_SERVING) {
                work_unasked(server);
            }
        } else if (message->kind == MESSAGE_MALFORMED) {
            rpc_refuse(server->editor.output, message->id, message->code, str_from(message->problem));
        } else if (message->kind != MESSAGE_RESPONSE) {
            handle(server, message);
        }
    }
}

bool serve_editor(FILE *input, FILE *output, const ServerOptions *options, Error *error) {
    Arena arena = {0};
    ChangeSet no_files = {.arena = &arena, .jobs = 1, .folders = {-1, -1}};
    Server server = {.editor = {.output = output,
                                .options = *options,
                                .is_cancelled = &server.queue.is_cancelled,
                                .packs = rules_load(&arena, &no_files, NULL, error),
                                .interest = rules_interest(&arena, options->config)}};
    const int failure = server.editor.packs ? queue_start(&server.queue, input) : 0;
    if (failure) {
        error_set(error, "cannot start a thread: %s", strerror(failure));
    } else if (server.editor.packs) {
        serve(&server);
        queue_stop(&server.queue);
    }
    while (server.editor.buffers.first) {
        buffers_close(&server.editor.buffers, server.editor.buffers.first);
    }
    json_decref(server.editor.offered_moves);
    workspaces_free(&server.editor.workspaces);
    arena_free(&arena);
    return server.phase == PHASE_SHUT_DOWN;
}
