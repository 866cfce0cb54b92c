/* The one place where positions are converted: between bytes of the text that knockon read, and the lines and
 * characters of the text that the editor shows. The two differ by a byte-order mark, and where an earlier
 * version stands in for a half-typed buffer. */
#ifndef KNOCKON_LSP_MAPPER_H
#define KNOCKON_LSP_MAPPER_H

#include <jansson.h>

#include "support/text.h"
#include "yaml/scalar.h"

typedef enum ColumnUnit { COLUMNS_UTF16, COLUMNS_UTF8 } ColumnUnit;

typedef VEC(size_t) Offsets;

/* It borrows both texts, which are UTF-8. The arena owns the rest. */
typedef struct Mapper {
    ColumnUnit unit;
    Str read, shown;
    size_t mark_length;              /* of the byte-order mark that only `read` has */
    size_t same_start, same_end;     /* how many bytes after that mark the two begin and end with alike */
    Offsets read_lines, shown_lines; /* where each starts */
} Mapper;

Mapper mapper_new(Arena *arena, ColumnUnit unit, Str read, Str shown);

/* The text of a file as an editor shows it. */
Str text_without_mark(Str text);

/* The offset in the read text of a position as reports give it. */
size_t mapper_report_offset(const Mapper *mapper, TextPosition position);

/* The offset in the shown text of a Position. One past the end of its line, or of the text, means that end.
 * False when it is no Position. */
bool mapper_shown_offset(const Mapper *mapper, const json_t *position, size_t *offset);
/* False in the part that differs. */
bool mapper_read_offset(const Mapper *mapper, size_t shown_offset, size_t *offset);

/* Whether the editor shows that span of the read text as it was read, so that it can be edited. */
bool mapper_is_shown(const Mapper *mapper, Span span);
/* A new Range for a span of the read text. An end that lies in the part that differs moves to its edge. */
json_t *mapper_range(const Mapper *mapper, Span span);
json_t *mapper_shown_range(const Mapper *mapper, Span span);

#endif
