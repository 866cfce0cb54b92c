/* The output formats. */
#ifndef KNOCKON_REPORTERS_REPORTER_H
#define KNOCKON_REPORTERS_REPORTER_H

#include "reporters/parts/writer.h"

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
