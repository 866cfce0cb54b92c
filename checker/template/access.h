/* The steps that templates take through their data, and the conditions that they stand under. */
#ifndef KNOCKON_TEMPLATE_ACCESS_H
#define KNOCKON_TEMPLATE_ACCESS_H

#include "template/parser.h"

typedef struct Access Access;
typedef struct Guard Guard;
typedef VEC(Access *) Accesses;
typedef VEC(const Guard *) Guards;

/* One condition, inside those of `outer`. The outermost of a named template has its calls instead. */
struct Guard {
    const Guard *outer;
    Accesses tested;
    bool is_else;
    Guards callers;
};

/* One way in which a word is reached: `.repo` in a named template has one for each map that it is given. */
struct Access {
    const Word *word; /* NULL for the data that a template starts with */
    Str key;
    Access *parent;
    Accesses children;
    const Guard *guard;
    size_t index; /* among those of its flow */

    bool is_strict;   /* rendering stops when the parent is missing, as in `.a.b` but not in `$a.b` */
    bool is_optional; /* the template allows for a missing parent, as in `(.a | default dict).b` */
    bool is_assumed;  /* what it starts from is not known, and is taken for the root by its name */
    bool is_dead;     /* no template that is rendered is known to get here */

    /* What becomes of its value. */
    Guards needs;  /* where it is used with no default */
    bool is_whole; /* all of it is used, whatever keys it has */
    bool escapes;  /* it goes where the reader cannot follow */
    bool is_set;   /* the template gives the key a value itself */
};

typedef bool GuardTest(void *context, const Access *tested, bool is_else);

/* Whether every way to this place passes a condition on something that `test` accepts. */
bool guard_tests(const Guard *guard, GuardTest *test, void *context);

#endif
