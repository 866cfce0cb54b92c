/* A cell that the solver may change, and the values that it can take. */
#ifndef KNOCKON_ADJUST_VARIABLE_H
#define KNOCKON_ADJUST_VARIABLE_H

#include "adjust/scale.h"
#include "adjust/terms.h"
#include "validate/cells.h"

typedef struct Variable {
    const Cell *cell;
    Field field;
    Sort sort;
    Value old;
    Z3_ast changed;
    Z3_ast term;     /* its value; for a string, a position in `choices` */
    StrList choices; /* the old text, then what it may become */
    Scale *scale;
    bool is_derived; /* unless it is edited, it follows another variable */
} Variable;

/* How finely a number may be written: up to GRAIN_FINEST, with so many more decimal places than it has. The
 * last two serve only to prove that nothing finer would do. */
typedef unsigned Grain;
enum { GRAIN_WRITTEN = 0, GRAIN_FINEST = 9, GRAIN_WRITABLE, GRAIN_ANY };

Variable variable_new(Arena *arena, const Terms *terms, const Use *use);
/* Either limit may be undefined. */
Z3_ast variable_within(const Terms *terms, const Variable *variable, Value min, Value max);
/* What `term` becomes when the variable keeps its old value. */
Z3_ast variable_reverted_in(const Terms *terms, const Variable *variable, Z3_ast term);

/* The rest need its choices and its scale, so they come after every instance has been encoded. */

/* What is true of it in any solution. */
Z3_ast variable_axioms(const Terms *terms, const Variable *variable);
/* That an edit keeps to `min`, `max` and `values`. */
Z3_ast variable_in_domain(const Terms *terms, const Variable *variable);
Z3_ast variable_on_grain(const Terms *terms, const Variable *variable, Grain grain);
/* From its old value, in written steps. */
Z3_ast variable_distance(const Terms *terms, const Variable *variable);

#endif
