/* Resolves names and records the routes that an expression reads. typing.h has the rules of operators. */
#ifndef KNOCKON_OCL_CHECK_H
#define KNOCKON_OCL_CHECK_H

#include "ocl/expr.h"
#include "support/text.h"

/* Finds a class by name, or gives NULL and a hint to end the message with. */
typedef const Class *ClassFinder(void *context, Str name, Str *hint);

/* Among members of one name the highest rank wins, and 0 hides a member. */
typedef int MemberRanker(void *context, const Member *member);

/* An expression with a name. `x.name(a)` is its text, with x for self and a for the parameter. */
typedef struct Definition {
    Str name;
    const Expr *body; /* as parsed */
    StrList parameters;
    void *context; /* in which the names of its text are looked up */
} Definition;

/* `class` is NULL for a raw value. Without a find, it gives NULL and offers the names that it has. */
typedef const Definition *DefinitionFinder(void *context, const Class *class, Str name, Suggestion *others);

typedef struct OclScope {
    const Class *self; /* NULL for a raw value */
    bool is_local;     /* only the entity's own attributes and those of its enclosing ones are known yet */
    bool is_condition; /* the value must be a boolean */
    ClassFinder *find_class;
    MemberRanker *rank_member;         /* NULL when all are equal */
    DefinitionFinder *find_definition; /* NULL when there are none */
    void *context;
} OclScope;

bool ocl_has_operation(Str name);

/* Parses and checks. NULL, with `problem`, on a mistake. The arena owns the result, which borrows `text`. */
const Formula *ocl_compile(Arena *arena, Str text, const OclScope *scope, OclProblem *problem);

#endif
