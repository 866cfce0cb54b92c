/* The typing rules of operators, for the checker. Each function takes operands that are already checked,
 * adds the conversions that they need, and gives false after recording a problem. */
#ifndef KNOCKON_OCL_TYPING_H
#define KNOCKON_OCL_TYPING_H

#include "ocl/expr.h"

typedef struct Typing {
    Arena *arena;
    OclProblem *problem;
} Typing;

bool typing_fail(const Typing *typing, size_t offset, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Makes `*expr` one value of the sort. */
bool typing_require(const Typing *typing, Expr **expr, Sort sort);
void typing_as_collection(const Typing *typing, Expr **expr);

/* Sets the type of an expression that binds no variable and navigates nowhere. */
bool typing_apply(const Typing *typing, Expr *expr);
/* Likewise for an iteration whose body is checked. */
bool typing_iterate(const Typing *typing, Expr *expr);

#endif
