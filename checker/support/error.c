#include "support/error.h"

#include <stdio.h>

#include "support/text.h"

enum { CONTEXT_BYTES = 100 };

void error_set(Error *error, const char *format, ...) {
    if (error->failed) {
        return;
    }
    error->failed = true;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void error_place(Error *error, Str file, uint32_t line, uint32_t column) {
    if (!error->failed) {
        (void)snprintf(error->file, sizeof error->file, "%.*s", STR_ARG(file));
        error->line = line;
        error->column = column;
    }
}

void error_set_at(Error *error, Str name, Str text, size_t offset, Str message) {
    Arena arena = {0};
    const TextPosition position = text_position(text, offset);
    const Str line = text_line_at(text, offset);
    const size_t within = offset - (size_t)(line.data - text.data);
    const size_t first = within > CONTEXT_BYTES ? within - CONTEXT_BYTES : 0;
    const Str before = text_printable(&arena, str_slice(line, first, within));
    const Str after = text_printable(&arena, str_slice(line, within, within + CONTEXT_BYTES));
    error_place(error, name, position.line, position.column);
    error_set(error, "%s:%u:%u: %s\n    %s%s\n    %*s^", text_printable(&arena, name).data, position.line,
              position.column, text_printable(&arena, message).data, before.data, after.data,
              (int)utf8_length(before), "");
    arena_free(&arena);
}
