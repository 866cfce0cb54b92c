/* The files that the editor has open, each with the last version of it that could be read. */
#ifndef KNOCKON_LSP_BUFFERS_H
#define KNOCKON_LSP_BUFFERS_H

#include "language/files.h"
#include "lsp/workspace.h"
#include "support/text.h"

/* Each version is a counted reference to a JSON string, or NULL. */
typedef struct Buffer {
    Arena arena;
    Str uri; /* as the editor spells it */
    WorkspacePath place;
    json_int_t version;
    bool was_on_disk;
    json_t *text;
    json_t *good;    /* the last that parsed, which is `text` unless that is half-typed */
    json_t *checked; /* the last that went through a check */
    json_t *problem; /* why `text` is not good */
    TextPosition problem_position;
    json_t *unused; /* its diagnostics of unused things */
    Str trial;      /* unless absent, what the request in hand reads instead */
    struct Buffer *next;
} Buffer;

typedef struct Buffers {
    Buffer *first;
} Buffers;

/* A buffer without a text. It takes the place of one for the same file. */
Buffer *buffers_open(Buffers *buffers, Str uri, WorkspacePath place);
void buffers_close(Buffers *buffers, Buffer *buffer);
/* NULL when the file is not open. */
Buffer *buffers_find(const Buffers *buffers, const Workspace *workspace, Str path);
Buffer *buffers_find_uri(const Buffers *buffers, Str uri);

/* Takes the reference to `text`. */
void buffer_set_text(Buffer *buffer, const FileRules *rules, json_t *text);
/* After a check that read its good version. */
void buffer_mark_checked(Buffer *buffer);
/* After a check that failed on its good version. False unless there is an earlier one to go back to. */
bool buffer_go_back(Buffer *buffer, Str problem, TextPosition position);

/* Why the file's reader would not take the bytes. Absent when it would, or when it has none. */
Str syntax_problem(Arena *arena, const FileRules *rules, Str path, Str bytes, TextPosition *position);

#endif
