/* Users' text, cut to fit a node and escaped for an HTML-like label of Graphviz. The results are never empty,
 * which a label does not allow. They are NUL-terminated, and the arena owns them. */
#ifndef KNOCKON_REPORTERS_DIAGRAM_TEXT_H
#define KNOCKON_REPORTERS_DIAGRAM_TEXT_H

#include "result/result.h"

/* A name or a value. */
const char *markup_text(Arena *arena, Str text);

/* Prose, wrapped to a few lines. */
const char *markup_paragraph(Arena *arena, Str text);

/* "file:line". A long path keeps its end. */
const char *markup_location(Arena *arena, const Location *location);

/* "old → new", on two lines when it is long. Long values keep the place where they start to differ. */
const char *markup_change(Arena *arena, Str old_value, Str new_value);

#endif
