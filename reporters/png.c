/* The diagram as a bitmap. */
#include "reporters/diagram.h"
#include "reporters/diagram_formats.h"

bool report_png(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    return diagram_write(result, "png", out, error);
}
