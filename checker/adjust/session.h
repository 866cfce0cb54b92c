/* One group inside Z3: its cells as variables, and each of its instances and bounds behind a switch. */
#ifndef KNOCKON_ADJUST_SESSION_H
#define KNOCKON_ADJUST_SESSION_H

#include "adjust/plan.h"
#include "adjust/solver.h"
#include "adjust/variable.h"

typedef struct Session {
    Solver *solver;
    const Terms *terms;
    const Problem *problem;
    const Group *group;
    Arena arena;
    bool is_open, is_too_large;
    bool has_all_strings; /* each string can become anything that it is compared with */
    Variable *variables;  /* parallel to the group's cells */
    TermList domains;     /* likewise: keeps the value within min, max and values */
    TermList switches;    /* parallel to its constraints */
    Bounds bounds;
    TermList bound_switches;
    TermList edits;  /* one for each edit of the text that a solution can make */
    Z3_ast distance; /* of all values from the old ones, in steps */
    Map cell_positions, constraint_positions;

    /* These hold for the questions that follow. */
    Grain grain;
    Z3_ast
        obeys_anchors; /* keeps to edits that anchors allow; NULL where there are none, or to let any pass */
    double deadline;
    unsigned effort; /* Z3's own measure of work for one question; 0 for no limit */
    Z3_ast on_grain[GRAIN_ANY + 1];

    /* The last solution. */
    Value *values;
    size_t edit_count;
    Z3_ast reached_distance;
    double rough_distance;
} Session;

/* Fails only when Z3 cannot start. Close the session in either case. */
bool session_open(Session *session, Solver *solver, const Problem *problem, const Group *group);
void session_close(Session *session);
/* Whether the grain matters to any of its values. */
bool session_has_grain(const Session *session);

/* The assumptions under which these constraints hold and only these cells change. */
TermList session_assume(Session *session, const Indexes *constraints, const Indexes *cells);
/* `extra` may be NULL. The first keeps the solution after a yes; the second leaves the last one as it is. */
Answer session_check(Session *session, const TermList *assumptions, Z3_ast extra);
Answer session_ask(Session *session, const TermList *assumptions, Z3_ast extra);
/* The paper's Solve, with a Session as its context. */
Answer session_solve(void *session, const Indexes *constraints, const Indexes *cells);
/* After a no: those of the assumptions that Z3 needed. */
TermList session_core(Session *session);

/* The last solution as edits, in the model's arena. False when some number cannot be written. */
bool session_repairs(Session *session, Repairs *repairs);

#endif
