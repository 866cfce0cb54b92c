#include "adjust/watchdog.h"

#include <math.h>
#include <time.h>

enum { NANOSECONDS = 1000000000, NAP = NANOSECONDS / 50 };

double solver_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / NANOSECONDS;
}

/* An interruption has no effect between questions, so a late one does no harm. */
static void *watch(void *context) {
    Watchdog *watchdog = context;
    pthread_mutex_lock(&watchdog->lock);
    while (!watchdog->must_stop) {
        if (solver_now() >= watchdog->deadline) {
            watchdog->terms->api.solver_interrupt(watchdog->terms->context, watchdog->solver);
        }
        struct timespec next;
        clock_gettime(CLOCK_MONOTONIC, &next);
        next.tv_sec += (next.tv_nsec + NAP) / NANOSECONDS;
        next.tv_nsec = (next.tv_nsec + NAP) % NANOSECONDS;
        pthread_cond_timedwait(&watchdog->wake, &watchdog->lock, &next);
    }
    pthread_mutex_unlock(&watchdog->lock);
    return NULL;
}

bool watchdog_start(Watchdog *watchdog, const Terms *terms, Z3_solver solver, Error *error) {
    *watchdog = (Watchdog){.terms = terms, .solver = solver, .deadline = INFINITY};
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&watchdog->wake, &attributes);
    pthread_condattr_destroy(&attributes);
    pthread_mutex_init(&watchdog->lock, NULL);
    const int failure = pthread_create(&watchdog->thread, NULL, watch, watchdog);
    watchdog->is_running = !failure;
    return !failure || FAIL(error, "cannot start the solver's timer: %s", strerror(failure));
}

void watchdog_set(Watchdog *watchdog, double deadline) {
    pthread_mutex_lock(&watchdog->lock);
    watchdog->deadline = deadline;
    pthread_mutex_unlock(&watchdog->lock);
}

void watchdog_stop(Watchdog *watchdog) {
    pthread_mutex_lock(&watchdog->lock);
    watchdog->must_stop = true;
    pthread_cond_signal(&watchdog->wake);
    pthread_mutex_unlock(&watchdog->lock);
    if (watchdog->is_running) {
        pthread_join(watchdog->thread, NULL);
    }
    pthread_cond_destroy(&watchdog->wake);
    pthread_mutex_destroy(&watchdog->lock);
}
