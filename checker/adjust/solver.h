/* Z3, started once for all groups. */
#ifndef KNOCKON_ADJUST_SOLVER_H
#define KNOCKON_ADJUST_SOLVER_H

#include "adjust/watchdog.h"

/* The zero value with a deadline has not started Z3 yet. */
typedef struct Solver {
    Terms terms;
    Z3_solver solver;
    Watchdog watchdog;
    unsigned effort; /* as last told to Z3 */
    double deadline; /* on the clock of solver_now */
    /* For tests: once this many questions have been asked, time is up. 0 for no such end. */
    size_t most_questions;
    size_t questions;
} Solver;

/* Does nothing when Z3 is running already. */
bool solver_start(Solver *solver, Error *error);
void solver_close(Solver *solver);

void solver_assert(const Solver *solver, Z3_ast term);
/* Asserts that a new switch implies the term, and gives the switch. */
Z3_ast solver_switch(const Solver *solver, Z3_ast term);
/* `effort` is Z3's own measure of work; 0 for no limit. Undefined when that or the time runs out. */
Z3_lbool solver_ask(Solver *solver, const TermList *assumptions, double deadline, unsigned effort);

#endif
