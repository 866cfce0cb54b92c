/* From the position in a request to the thing that stands there, and from things back to positions. */
#ifndef KNOCKON_LSP_CURSOR_H
#define KNOCKON_LSP_CURSOR_H

#include "lsp/buffer_change.h"
#include "query/query.h"

typedef struct Cursor {
    Call *call;
    BufferChange *change;
    Snapshot *snapshot;
    Thing thing; /* as it is written there, so it may be a reference */
} Cursor;

typedef json_t *CursorAnswer(Cursor *cursor);

/* The answer for the name at the request's position. NULL where there is none, and in a file that no rule
 * reads, which is left to its own language's server. */
json_t *answer_at_cursor(Call *call, CursorAnswer *answer);

/* A new Range and a new Location, without any quotes. That of a folder is the file that stands for it, and
 * NULL when there is none. */
json_t *thing_range(BufferChange *change, Snapshot *snapshot, const Thing *thing);
json_t *thing_location(BufferChange *change, Snapshot *snapshot, const Thing *thing);

#endif
