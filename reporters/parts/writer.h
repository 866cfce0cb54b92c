/* What every format implements. A writer turns a Result into bytes and has no other effect. */
#ifndef KNOCKON_REPORTERS_PARTS_WRITER_H
#define KNOCKON_REPORTERS_PARTS_WRITER_H

#include "result/result.h"
#include "support/error.h"

typedef struct ReportOptions {
    bool color; /* only the text format uses it */
} ReportOptions;

/* Appends the report to `out`, whose arena also serves for scratch memory. It appends nothing when it fails.
 */
typedef bool ReportWriter(const Result *result, const ReportOptions *options, Buf *out, Error *error);

#endif
