/* Says on a terminal what a long run is doing. It shows nothing in the first second, or when standard error
 * is no terminal. */
#ifndef KNOCKON_CLI_PROGRESS_H
#define KNOCKON_CLI_PROGRESS_H

#include "support/ticker.h"

/* The zero value shows nothing. */
typedef struct Progress {
    const char *stage;
    unsigned seconds; /* as last shown */
    Ticker ticker;
} Progress;

/* It must stay where it is until it is stopped. */
void progress_start(Progress *progress);
/* `stage` is static text. */
void progress_set(Progress *progress, const char *stage);
/* Clears the line and ends the thread. Safe to call twice. */
void progress_stop(Progress *progress);

#endif
