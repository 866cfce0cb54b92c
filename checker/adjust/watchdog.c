#include "adjust/watchdog.h"

#include <math.h>
#include <time.h>

enum { NANOSECONDS = 1000000000, NAP_MILLISECONDS = 20 };

double solver_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / (double)NANOSECONDS;
}

/* An interruption has no effect between questions, so a late one does no harm. */
static void watch(void *context) {
    const Watchdog *watchdog = context;
    if (solver_now() >= watchdog->deadline) {
        watchdog->terms->api.solver_interrupt(watchdog->terms->context, watchdog->solver);
    }
}

bool watchdog_start(Watchdog *watchdog, const Terms *terms, Z3_solver solver, Error *error) {
    *watchdog = (Watchdog){.terms = terms, .solver = solver, .deadline = INFINITY};
    const int failure = ticker_start(&watchdog->ticker, NAP_MILLISECONDS, watch, watchdog);
    return !failure || FAIL(error, "cannot start the solver's timer: %s", strerror(failure));
}

void watchdog_set(Watchdog *watchdog, double deadline) {
    ticker_lock(&watchdog->ticker);
    watchdog->deadline = deadline;
    ticker_unlock(&watchdog->ticker);
}

void watchdog_stop(Watchdog *watchdog) {
    ticker_stop(&watchdog->ticker);
}
