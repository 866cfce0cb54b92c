/* After a rename, the places where the old name still stands in a field that no rule knows. */
#ifndef KNOCKON_VALIDATE_LEFTOVERS_H
#define KNOCKON_VALIDATE_LEFTOVERS_H

#include "validate/instance.h"
#include "yaml/scalar.h"

typedef struct Leftover {
    Field renamed; /* in the head */
    ModelFile *file;
    Span span;
    size_t unlisted; /* on the last one of a rename: how many more there are */
} Leftover;

typedef VEC(Leftover) Leftovers;

Leftovers find_leftovers(Validation *validation);

#endif
