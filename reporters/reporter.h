/* The output formats. Each turns a Result into bytes and has no other effect. */
#ifndef KNOCKON_REPORTERS_REPORTER_H
#define KNOCKON_REPORTERS_REPORTER_H

#include "result/result.h"
#include "support/error.h"

typedef struct ReportOptions {
    bool color; /* only the text format uses it */
} ReportOptions;

/* Appends the report to `out`, whose arena also serves for scratch memory. */
typedef bool ReportWriter(const Result *result, const ReportOptions *options, Buf *out, Error *error);

typedef struct Reporter {
    const char *name;
    ReportWriter *write;
    ReportWriter *write_impact; /* NULL when the format cannot show an impact tree */
    bool needs_graph;
    bool is_binary; /* not to be sent to a terminal */
} Reporter;

/* Every format, ending with an entry whose name is NULL. */
extern const Reporter REPORTERS[];

#endif
