/* All that the server keeps between two messages, and what the handlers of requests share. */
#ifndef KNOCKON_LSP_EDITOR_H
#define KNOCKON_LSP_EDITOR_H

#include <stdatomic.h>

#include "adjust/plan.h"
#include "lsp/buffers.h"
#include "lsp/mapper.h"
#include "lsp/rpc.h"

/* From the command line. */
typedef struct ServerOptions {
    const char *config; /* an absolute path, or NULL */
    size_t jobs;
    AdjustOptions adjust;
} ServerOptions;

/* What the client said that it understands. */
typedef struct Abilities {
    ColumnUnit columns;
    bool has_versioned_edits, renames_files, confirms_edits;
    bool confirms_whole_files; /* Neovim drops all edits of a file when one of them is declined */
    bool shows_related, fades_unused, shows_markdown, takes_code_actions, prepares_renames;
} Abilities;

typedef struct Editor {
    FILE *output;
    ServerOptions options;
    Abilities abilities;
    const atomic_bool *is_cancelled;
    const RuleSet *packs; /* the rules of a repository without settings */
    const Interest *interest;
    Workspaces workspaces;
    Buffers buffers;
    json_t *offered_moves; /* from URI to URI, those of the last rename; may be NULL */
} Editor;

/* One request. Its handler gives a new value, NULL for null, or fills in the error. */
typedef struct Call {
    Editor *editor;
    Arena *arena;
    json_t *params;
    Error error;
    RpcCode code; /* of the error */
} Call;

/* From the parameters of "initialize". */
Abilities abilities_of(json_t *params);

typedef enum Urgency { URGENCY_ERROR = 1, URGENCY_WARNING, URGENCY_INFORMATION, URGENCY_HINT } Urgency;

/* Has the editor show a message. */
void editor_tell(const Editor *editor, Urgency urgency, Str text);

/* The file's URI, spelled as the editor does. */
Str editor_uri(const Editor *editor, Arena *arena, const Workspace *workspace, Str path);

/* False for a file that no rule reads, such as a program's source. It is cheap. */
bool editor_may_read(const Editor *editor, WorkspacePath place);

/* Fails the call for a parameter that is missing or of the wrong type. Always NULL. */
json_t *call_lacks(Call *call, const char *parameter);
/* Where the URI that is this member of the object leads. No workspace, and an error if it is no string. */
WorkspacePath call_locate(Call *call, json_t *object, const char *member);

#endif
