/* The diagram as a vector image. */
#include "reporters/diagram/diagram.h"
#include "reporters/diagram/formats.h"

bool report_svg(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    return diagram_write(result, "svg", out, error);
}
