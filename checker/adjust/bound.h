/* One entry of a constraint's `bounds`, as it applies to one instance. */
#ifndef KNOCKON_ADJUST_BOUND_H
#define KNOCKON_ADJUST_BOUND_H

#include "validate/cells.h"

typedef struct Bound {
    const BoundSpec *spec;
    const Instance *instance;
    const Use *use; /* the value that it limits; NULL for one that has an invariant */
    Value min, max; /* undefined where there is none */
} Bound;

typedef VEC(Bound) Bounds;

#endif
