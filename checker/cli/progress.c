#include "cli/progress.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static void *show(void *context) {
    Progress *progress = context;
    struct timespec next;
    clock_gettime(CLOCK_MONOTONIC, &next);
    unsigned seconds = 0;
    pthread_mutex_lock(&progress->lock);
    for (next.tv_sec++; !progress->must_stop;) {
        if (pthread_cond_timedwait(&progress->wake, &progress->lock, &next) == ETIMEDOUT) {
            (void)fprintf(stderr, "\r\033[Kknockon: %s (%u s)", progress->stage, ++seconds);
            next.tv_sec++;
        }
    }
    pthread_mutex_unlock(&progress->lock);
    (void)fputs(seconds ? "\r\033[K" : "", stderr);
    return NULL;
}

void progress_start(Progress *progress) {
    const char *terminal = getenv("TERM");
    *progress = (Progress){.stage = "reading the change"};
    if (!isatty(STDERR_FILENO) || (terminal && strcmp(terminal, "dumb") == 0)) {
        return;
    }
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&progress->wake, &attributes);
    pthread_condattr_destroy(&attributes);
    pthread_mutex_init(&progress->lock, NULL);
    progress->is_running = pthread_create(&progress->thread, NULL, show, progress) == 0;
}

void progress_set(Progress *progress, const char *stage) {
    if (progress->is_running) {
        pthread_mutex_lock(&progress->lock);
        progress->stage = stage;
        pthread_mutex_unlock(&progress->lock);
    }
}

void progress_stop(Progress *progress) {
    if (!progress->is_running) {
        return;
    }
    pthread_mutex_lock(&progress->lock);
    progress->must_stop = true;
    pthread_cond_signal(&progress->wake);
    pthread_mutex_unlock(&progress->lock);
    pthread_join(progress->thread, NULL);
    pthread_cond_destroy(&progress->wake);
    pthread_mutex_destroy(&progress->lock);
    progress->is_running = false;
}
