/* Resolves names and records the routes that an expression reads. typing.h has the rules of operators. */
#ifndef KNOCKON_OCL_CHECK_H
#define KNOCKON_OCL_CHECK_H

#include "ocl/expr.h"

/* Finds a class by name, or gives NULL and a hint to end the message with. */
typedef const Class *ClassFinder(void *context, Str name, Str *hint);

/* Among members of one name the highest rank wins, and 0 hides a member. */
typedef int MemberRanker(void *context, const Member *member);

typedef struct OclScope {
    const Class *self; /* NULL for a raw value */
    bool is_local;     /* only the entity's own attributes and those of its enclosing ones are known yet */
    bool is_condition; /* the value must be a boolean */
    ClassFinder *find_class;
    MemberRanker *rank_member; /* NULL when all are equal */
    void *context;
} OclScope;

/* Parses and checks. NULL, with `problem`, on a mistake. The arena owns the result, which borrows `text`. */
const Formula *ocl_compile(Arena *arena, Str text, const OclScope *scope, OclProblem *problem);

#endif
