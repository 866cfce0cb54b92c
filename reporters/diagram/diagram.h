/* Draws Result.graph: what changed, what has to follow, and which rules say so. */
#ifndef KNOCKON_REPORTERS_DIAGRAM_H
#define KNOCKON_REPORTERS_DIAGRAM_H

#include "result/result.h"
#include "support/error.h"

/* Appends the diagram in a format that Graphviz knows. Appends nothing when it fails. */
bool diagram_write(const Result *result, const char *format, Buf *out, Error *error);

#endif
