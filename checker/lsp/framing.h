/* The base protocol: each message is a header with its length, an empty line, and that many bytes. */
#ifndef KNOCKON_LSP_FRAMING_H
#define KNOCKON_LSP_FRAMING_H

#include <stdio.h>

#include "support/str.h"

enum { LIMIT_MESSAGE_MIB = 64 };

/* At the end of the input, both are absent. */
typedef struct Frame {
    Str body;
    Str problem; /* why a message was passed over */
} Frame;

/* Waits for the next message, which the arena owns. After a malformed one, reading resumes at the next
 * "Content-Length:". A body of more than `limit` bytes is read and dropped. */
Frame frame_read(Arena *arena, FILE *input, size_t limit);

/* False when nobody is listening any more. */
bool frame_write(FILE *output, Str body);

#endif
