#include "cli/progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ONE_SECOND = 1000 };

static void show(void *context) {
    Progress *progress = context;
    (void)fprintf(stderr, "\r\033[Kknockon: %s (%u s)", progress->stage, ++progress->seconds);
}

void progress_start(Progress *progress) {
    const char *terminal = getenv("TERM");
    *progress = (Progress){.stage = "reading the change"};
    if (isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0)) {
        (void)ticker_start(&progress->ticker, ONE_SECOND, show, progress);
    }
}

void progress_set(Progress *progress, const char *stage) {
    ticker_lock(&progress->ticker);
    progress->stage = stage;
    ticker_unlock(&progress->ticker);
}

void progress_stop(Progress *progress) {
    ticker_stop(&progress->ticker);
    if (progress->seconds) {
        (void)fputs("\r\033[K", stderr);
        progress->seconds = 0;
    }
}
