/* What one value must read as, given another. Texts live in the linker's arena unless another is given. */
#ifndef KNOCKON_LINKS_EQUATION_H
#define KNOCKON_LINKS_EQUATION_H

#include "links/search.h"

/* The follower must read as the leader's value between a prefix and a suffix. Without a leader, it is the
 * prefix. */
typedef struct Equation {
    Field follower, leader;
    Str prefix, suffix;
    bool may_edit;
    Speller *spell;             /* unless NULL, it escapes the leader's value */
    Str cut_prefix, cut_suffix; /* what the value must start and end with, and the follower leaves out */
} Equation;

typedef VEC(Equation) Equations;

/* A link holds when all the equations of one alternative do. There is one for each target. */
typedef VEC(Equations) Requirement;

/* The text that the follower must have when the leader has this one. Absent when none will do. */
Str equation_spelling(Arena *arena, const Equation *equation, Str text);
/* The text that the follower must have. Absent when the leader has none. */
Str equation_wanted(const View *view, const Equation *equation);
bool equation_holds(const View *view, const Equation *equation);

#endif
