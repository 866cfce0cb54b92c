/* An entry of a constraint's `bounds`: how far a repair of it may go. It never judges what people write. */
#ifndef KNOCKON_LANGUAGE_BOUND_SPEC_H
#define KNOCKON_LANGUAGE_BOUND_SPEC_H

#include "ocl/expr.h"

typedef struct BoundSpec {
    /* Either limits on one attribute, worked out before the repair, with its entity as self... */
    const struct Attribute *attribute;
    const Formula *when, *min, *max; /* each may be NULL */
    /* ...or what must hold of the constraint's context once a repair edits a value that the constraint reads.
     */
    const Formula *invariant;
    Str reason;
} BoundSpec;

typedef VEC(BoundSpec) BoundSpecs;

#endif
