#include "support/ticker.h"

#include <errno.h>
#include <time.h>

#include "support/system.h"

enum { NANOSECONDS = 1000000000, MILLISECONDS = 1000 };

static struct timespec later_by(struct timespec time, long milliseconds) {
    const long nanoseconds = time.tv_nsec + milliseconds % MILLISECONDS * (NANOSECONDS / MILLISECONDS);
    time.tv_sec += milliseconds / MILLISECONDS + nanoseconds / NANOSECONDS;
    time.tv_nsec = nanoseconds % NANOSECONDS;
    return time;
}

/* Setting the time of day must not stretch a wait. macOS has no choice of clock, but waits for a duration. */
static void init_condition(pthread_cond_t *condition) {
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
#ifndef __APPLE__
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
#endif
    pthread_cond_init(condition, &attributes);
    pthread_condattr_destroy(&attributes);
}

static int wait_one_interval(Ticker *ticker) {
    struct timespec start = {0};
#ifdef __APPLE__
    const struct timespec interval = later_by(start, ticker->milliseconds);
    return pthread_cond_timedwait_relative_np(&ticker->wake, &ticker->lock, &interval);
#else
    clock_gettime(CLOCK_MONOTONIC, &start);
    const struct timespec end = later_by(start, ticker->milliseconds);
    return pthread_cond_timedwait(&ticker->wake, &ticker->lock, &end);
#endif
}

static void *run(void *context) {
    Ticker *ticker = context;
    pthread_mutex_lock(&ticker->lock);
    while (!ticker->must_stop) {
        if (wait_one_interval(ticker) == ETIMEDOUT) {
            ticker->task(ticker->context);
        }
    }
    pthread_mutex_unlock(&ticker->lock);
    return NULL;
}

static void release(Ticker *ticker) {
    pthread_cond_destroy(&ticker->wake);
    pthread_mutex_destroy(&ticker->lock);
    ticker->is_running = false;
}

int ticker_start(Ticker *ticker, long milliseconds, TickerTask *task, void *context) {
    *ticker = (Ticker){.task = task, .context = context, .milliseconds = milliseconds, .is_running = true};
    init_condition(&ticker->wake);
    pthread_mutex_init(&ticker->lock, NULL);
    const int failure = system_thread(&ticker->thread, run, ticker);
    if (failure) {
        release(ticker);
    }
    return failure;
}

void ticker_lock(Ticker *ticker) {
    if (ticker->is_running) {
        pthread_mutex_lock(&ticker->lock);
    }
}

void ticker_unlock(Ticker *ticker) {
    if (ticker->is_running) {
        pthread_mutex_unlock(&ticker->lock);
    }
}

void ticker_stop(Ticker *ticker) {
    if (!ticker->is_running) {
        return;
    }
    pthread_mutex_lock(&ticker->lock);
    ticker->must_stop = true;
    pthread_cond_signal(&ticker->wake);
    pthread_mutex_unlock(&ticker->lock);
    pthread_join(ticker->thread, NULL);
    release(ticker);
}
