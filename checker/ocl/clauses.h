/* The clauses of an invariant: the parts that can each make it false on their own. `a and b` has two, and
 * `xs->forAll(x | a and b)` two for each item. */
#ifndef KNOCKON_OCL_CLAUSES_H
#define KNOCKON_OCL_CLAUSES_H

#include "ocl/evaluator.h"

/* A part of an invariant, and the value of it that breaks the invariant. */
typedef struct Clause {
    const Expr *expr;
    bool breaking;
    const Entity
        *item; /* of the iteration whose body it is; NULL when there is none, or it is a plain value */
    const struct Clause *outer;
} Clause;

typedef enum ClauseForm {
    CLAUSE_WHOLE,   /* it does not split */
    CLAUSE_NOT,     /* not a */
    CLAUSE_BOTH,    /* a and b */
    CLAUSE_GUARDED, /* a implies b, a or b: the second counts once the first has the breaking value */
    CLAUSE_BRANCHES,
    CLAUSE_LET,
    CLAUSE_EACH,
} ClauseForm;

ClauseForm clause_form(const Clause *clause);
/* The clause that an operand makes. It points at `clause`. */
Clause clause_part(const Clause *clause, size_t index);
/* False only when the invariant is one clause. */
bool invariant_may_split(const Formula *invariant);

typedef void ClauseVisit(void *context, const Clause *clause);

/* Visits each whole clause that makes the invariant false. */
void visit_broken_clauses(Evaluator *evaluator, const Formula *invariant, Value self, ClauseVisit *visit,
                          void *context);

#endif
