/* Numbers that are compared or added share a scale: the finest step that any of them is written in. */
#ifndef KNOCKON_ADJUST_SCALE_H
#define KNOCKON_ADJUST_SCALE_H

#include "ocl/schema.h"

typedef struct Scale {
    struct Scale *merged_into;
    Number step;
    VEC(Number) landmarks; /* values that cells and literals have, on the steps or not */
} Scale;

/* NULL for an integer, and for text that is no number. All take NULL for no scale. */
Scale *scale_of(Arena *arena, Str written, Sort sort);
Scale *scale_merge(Arena *arena, Scale *left, Scale *right);
Scale *scale_root(Scale *scale);

#endif
