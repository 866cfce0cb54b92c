/* The change from HEAD to what the editor shows: the work tree, with each open buffer in place of its file.
 * Where a file cannot be read as it is, an earlier version stands in. Each request makes its own. */
#ifndef KNOCKON_LSP_BUFFER_CHANGE_H
#define KNOCKON_LSP_BUFFER_CHANGE_H

#include "engine/engine.h"
#include "lsp/editor.h"
#include "query/snapshot.h"

/* A file that was not read as the editor shows it, and why. */
typedef struct StandIn {
    Str path, problem;
    TextPosition position; /* in the shown text */
} StandIn;

typedef VEC(StandIn) StandIns;

typedef struct BufferChange {
    Editor *editor;
    Workspace *workspace;
    Arena *arena;
    Error *error;
    ChangeSet set;
    const RuleSet *rules;
    StandIns stand_ins;
    Map shown; /* by path, the text of each closed file that has a stand-in */
    Map mappers;
} BufferChange;

typedef void BufferChangeTask(BufferChange *change, void *context);

/* Runs the task on the change, and closes that. When the task or the loading of rules fails because of one
 * file, it starts again with an earlier version of that file. The arena owns all that is worked out. */
void buffer_change_run(Editor *editor, Workspace *workspace, Arena *arena, BufferChangeTask *task,
                       void *context, Error *error);

/* The head, for questions. NULL after filling in the error. */
Snapshot *change_snapshot(BufferChange *change);
/* The settings for the engine, without a set. */
Request change_request(const BufferChange *change);

/* For a file of the head. One that is missing, or is not text, counts as empty. */
const Mapper *change_mapper(BufferChange *change, Str path);
Span location_span(const Mapper *mapper, const Location *location);
/* A new Range. What was deleted is put where it stood. */
json_t *change_range(BufferChange *change, const Location *location);
/* A new Location. */
json_t *change_location(BufferChange *change, const Location *location);
/* NUL-terminated. */
const char *change_uri(const BufferChange *change, Str path);

#endif
