/* Interrupts Z3 when its time is up. Z3's own timer starts a thread for every question, which costs more than
 * most answers. */
#ifndef KNOCKON_ADJUST_WATCHDOG_H
#define KNOCKON_ADJUST_WATCHDOG_H

#include "adjust/terms.h"
#include "support/ticker.h"

/* It must stay where it is from its start to its stop. */
typedef struct Watchdog {
    const Terms *terms;
    Z3_solver solver;
    double deadline;
    Ticker ticker;
} Watchdog;

/* Seconds on a clock that only goes forward. */
double solver_now(void);

bool watchdog_start(Watchdog *watchdog, const Terms *terms, Z3_solver solver, Error *error);
void watchdog_set(Watchdog *watchdog, double deadline);
void watchdog_stop(Watchdog *watchdog);

#endif
