/* Draws Result.graph with Graphviz, for a check and for `knockon impact` alike. Graphviz keeps state of its
 * own, so only one thread may draw at a time. */
#ifndef KNOCKON_REPORTERS_DIAGRAM_GRAPHVIZ_H
#define KNOCKON_REPORTERS_DIAGRAM_GRAPHVIZ_H

#include "reporters/parts/writer.h"

/* Appends the diagram in a format that Graphviz knows. It fails, and appends nothing, when Graphviz or one of
 * its plugins is missing, crashes or hangs. */
bool graphviz_write(const Result *result, const char *format, Buf *out, Error *error);

/* `dot` is Graphviz source. It has no layout, so it does not depend on the machine's fonts. */
ReportWriter report_dot, report_svg, report_png;

#endif
