/* How a value is written: what YAML reads into unquoted text, quoting, and where a part of it stands. */
#ifndef KNOCKON_YAML_SCALAR_H
#define KNOCKON_YAML_SCALAR_H

#include "yaml/tree.h"

typedef enum PlainType { PLAIN_STRING, PLAIN_NULL, PLAIN_BOOLEAN, PLAIN_NUMBER, PLAIN_OTHER } PlainType;

/* Bytes of a tree's text, or of a decoded value. */
typedef struct Span {
    size_t start, end;
} Span;

/* What YAML 1.1 or 1.2 makes of the text when it is not quoted. */
PlainType scalar_plain_type(Str text);
/* Reads true, yes, on and their opposites. */
bool scalar_boolean(Str text, bool *value);
/* Whether the text, unquoted, reads as one scalar with just that content. */
bool scalar_can_be_plain(Str text, bool in_flow);
/* Whether it needs no backslash escape. */
bool scalar_is_printable(Str text);

/* The text as it must stand between the quotes of `style`. */
Str scalar_escape(Arena *arena, Str text, NodeStyle style);
Str scalar_double_quote(Arena *arena, Str text);

/* Finds where a part of a scalar's decoded value stands. False when escapes or folding hide it. */
bool scalar_locate(const Tree *tree, const Node *scalar, Span part, Span *source);

/* The scalar at or below the node whose source holds the span. NULL when none does, as in a comment. */
const Node *scalar_around(const Node *node, Span span);

#endif
