/* One group inside Z3: its cells as variables, and each of its instances behind a switch. */
#ifndef KNOCKON_ADJUST_SESSION_H
#define KNOCKON_ADJUST_SESSION_H

#include "adjust/plan.h"
#include "adjust/symbol.h"
#include "adjust/watchdog.h"

/* Serves all groups, one after another. The zero value with a deadline has not started Z3 yet. */
typedef struct Solver {
    Terms terms;
    Z3_solver solver;
    Watchdog watchdog;
    unsigned effort; /* as last told to Z3 */
    double deadline; /* on the clock of solver_now */
} Solver;

typedef struct Session {
    Solver *solver;
    const Terms *terms;
    const Problem *problem;
    const Group *group;
    Arena arena;
    bool is_open, is_too_large;
    bool has_finer_steps, may_go_finer;
    Variable *variables; /* parallel to the group's cells */
    TermList switches;   /* parallel to its constraints */
    TermList bounds;     /* parallel to its cells: keeps the value within min, max and values */
    Z3_ast on_steps;     /* keeps numbers on the steps that they are written in */
    Z3_ast distance;     /* of all values from the old ones, in steps */
    Map cell_positions, constraint_positions;
    double deadline;
    unsigned effort; /* Z3's own measure of work for one question; 0 for no limit */

    /* The last solution. */
    Value *values;
    size_t edit_count;
    Z3_ast reached_distance;
    double rough_distance;
} Session;

/* Does nothing when Z3 is running already. */
bool solver_start(Solver *solver, Error *error);
void solver_close(Solver *solver);
/* plan_solve, for a caller that keeps Z3 running between plans. */
bool plan_solve_with(Plan *plan, const AdjustOptions *options, Solver *solver);

/* Fails only when Z3 cannot start. Close the session in either case. */
bool session_open(Session *session, Solver *solver, const Problem *problem, const Group *group);
void session_close(Session *session);

/* The assumptions under which these constraints hold and only these cells change. */
TermList session_assume(Session *session, const Indexes *constraints, const Indexes *cells);
/* Keeps the solution after a yes. `extra` may be NULL. */
Answer session_check(Session *session, const TermList *assumptions, Z3_ast extra);
/* The paper's Solve, with a Session as its context. */
Answer session_solve(void *session, const Indexes *constraints, const Indexes *cells);
/* After a no: those of the assumptions that Z3 needed. */
TermList session_core(Session *session);

/* The last solution as edits, in the model's arena. False when some number cannot be written. */
bool session_repairs(Session *session, Repairs *repairs);

/* Goes on from the last solution to one with the fewest edits. True when that is proved. `least` is a known
 * lower bound. */
bool minimize_edits(Session *session, size_t least);
/* Goes on to the nearest values, changing only these cells and at most `most_edits` of them. */
void minimize_distance(Session *session, const Indexes *cells, size_t most_edits);
/* For a group without a solution: fills in the few instances and bounds that conflict. */
void explain_conflict(Session *session, GroupPlan *plan);

#endif
