/* How far a pointer leads in one revision. */
#ifndef KNOCKON_LINKS_POINTER_WALK_H
#define KNOCKON_LINKS_POINTER_WALK_H

#include "model/outline.h"

/* One step, with what the pointer's use and the pointers before it make of it. */
typedef struct Leg {
    PointerStep step;
    bool may_be_missing; /* something creates it */
    bool may_lack_key;   /* a key is created, but an item is not */
    bool is_position;    /* in a list it is a gap to insert into, and no item */
    bool is_search;      /* a selector also takes the items whose name merely contains its own */
    bool is_entangled;   /* pointers insert and remove by index in this list, so none can follow alone */
    bool is_delegated;   /* another link of the same entity judges it */
} Leg;

typedef VEC(Leg) Legs;

typedef struct Walk {
    Branches ends; /* as deep as it got */
    size_t depth;
    bool resolves;
    bool is_unknown; /* it stopped where the text does not show all there is */
    bool is_loose;   /* it took an index into a list that several layers fill */
} Walk;

/* `roots` are layers of one thing, so each step may be found in any of them. */
Walk pointer_walk(Outline *outline, const Link *link, const Legs *legs, Branches roots);

/* What one step finds directly in a branch. */
Branches leg_follow(Outline *outline, const Leg *leg, Branch *branch);
/* Whether the pointer does its job even if the step finds nothing in this branch. */
bool leg_may_miss(Outline *outline, const Leg *leg, Branch *branch);
/* The scalar of a branch that a step names it by. Its `node` is NULL for an index or a "*". */
Spot leg_name_in(Outline *outline, const Leg *leg, Branch *branch);

#endif
