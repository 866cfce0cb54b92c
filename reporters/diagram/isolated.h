/* Runs foreign code in a forked copy of the process, so that its crash or endless loop is only an error. */
#ifndef KNOCKON_REPORTERS_ISOLATED_H
#define KNOCKON_REPORTERS_ISOLATED_H

#include "support/error.h"

typedef struct IsolatedJob {
    const char *name; /* for messages */
    unsigned seconds;
    /* Only its output or its error comes back. It must need no lock that another thread may hold. */
    bool (*write)(void *context, Buf *out, Error *error);
    void *context;
} IsolatedJob;

/* Appends the job's output, or nothing when it fails. */
bool isolated_run(const IsolatedJob *job, Buf *out, Error *error);

#endif
