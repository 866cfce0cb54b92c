/* The diagram as Graphviz source. It has no layout, so it does not depend on the machine's fonts. */
#include "reporters/diagram/diagram.h"
#include "reporters/diagram/formats.h"

bool report_dot(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    return diagram_write(result, "dot", out, error);
}
