/* The diagram as a bitmap. */
#include "reporters/diagram/diagram.h"
#include "reporters/diagram/formats.h"

bool report_png(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    return diagram_write(result, "png", out, error);
}
