/* UTF-8, lines and positions. Bytes that are not valid UTF-8 count as one character each. */
#ifndef KNOCKON_SUPPORT_TEXT_H
#define KNOCKON_SUPPORT_TEXT_H

#include "support/str.h"

/* Both start at 1; columns count code points. */
typedef struct TextPosition {
    uint32_t line, column;
} TextPosition;

/* The size of the character at `offset`, or 0 when it is malformed or past the end. */
size_t utf8_decode(Str text, size_t offset, uint32_t *code);
void utf8_append(Buf *buf, uint32_t code);
size_t utf8_length(Str text);

size_t text_line_start(Str text, size_t offset);
/* Where the line's break begins, or the end of the text. */
size_t text_line_end(Str text, size_t offset);
/* Just past the line's break, or the end of the text. */
size_t text_next_line(Str text, size_t offset);
/* The line around `offset`, without its break. */
Str text_line_at(Str text, size_t offset);
TextPosition text_position(Str text, size_t offset);

/* A copy that is safe on one line of a terminal: control characters, direction overrides and malformed
 * bytes become visible escapes. */
Str text_printable(Arena *arena, Str text);

/* Finds the known name that is nearest to a mistyped one. Start with {.wanted = name}. */
typedef struct Suggestion {
    Str wanted;
    Str best; /* absent until a candidate is offered */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, Str candidate);
/* Whether the best candidate is near enough to be a slip of the hand. */
bool suggestion_is_close(const Suggestion *suggestion);
/* "; did you mean 'x'?", "; the nearest is 'x'" or nothing, to end a message with. */
Str suggestion_hint(Arena *arena, const Suggestion *suggestion);

#endif
