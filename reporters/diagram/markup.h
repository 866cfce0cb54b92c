/* Users' text, cut to fit a node and escaped for a diagram's language. The results are never empty, which a
 * label does not allow. They are NUL-terminated, and the arena owns them. */
#ifndef KNOCKON_REPORTERS_DIAGRAM_MARKUP_H
#define KNOCKON_REPORTERS_DIAGRAM_MARKUP_H

#include "result/result.h"

typedef struct Markup {
    Arena *arena;
    /* Appends one printable character. Both languages break a line with "<br/>". */
    void (*escape)(Buf *out, uint32_t code);
} Markup;

/* A name or a value. */
const char *markup_text(const Markup *markup, Str text);

/* Prose, wrapped to a few lines. */
const char *markup_paragraph(const Markup *markup, Str text);

/* "file:line". A long path keeps its end. */
const char *markup_location(const Markup *markup, const Location *location);

/* "old → new", on two lines when it is long. Long values keep the place where they start to differ. */
const char *markup_change(const Markup *markup, Str old_value, Str new_value);

#endif
