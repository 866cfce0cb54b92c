/* Users' text in Markdown. Backslashes would not do: GitHub and GitLab find mentions and issue numbers after
 * parsing, and leave only code alone. The arena owns each result. */
#ifndef KNOCKON_REPORTERS_PARTS_MARKDOWN_TEXT_H
#define KNOCKON_REPORTERS_PARTS_MARKDOWN_TEXT_H

#include "support/str.h"

/* A code span that holds a printable line. */
Str markdown_code(Arena *arena, Str printable);

/* A printable sentence, with each word that could be markup in a code span. It must not start a line. */
Str markdown_prose(Arena *arena, Str printable);

/* Any lines, made fit for markdown_fenced: they end in LF, and control characters but tabs are escaped. */
Str markdown_block_lines(Arena *arena, Str lines);

/* A code block that none of `lines` can close. Its fences take less than 64 bytes beside `language`. */
Str markdown_fenced(Arena *arena, const char *language, Str lines);

#endif
