/* The formats that draw Result.graph, for a check and for `knockon impact` alike. Each fails, and appends
 * nothing, when Graphviz or one of its plugins is missing, crashes or hangs. Graphviz keeps state of its own,
 * so only one thread may draw at a time. */
#ifndef KNOCKON_REPORTERS_DIAGRAM_FORMATS_H
#define KNOCKON_REPORTERS_DIAGRAM_FORMATS_H

#include "reporters/reporter.h"

ReportWriter report_dot, report_svg, report_png;

#endif
