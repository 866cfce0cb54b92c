/* The values of a file in which a name may stand, so that each of many renames need not go through them all.
 */
#ifndef KNOCKON_VALIDATE_NAMED_VALUES_H
#define KNOCKON_VALIDATE_NAMED_VALUES_H

#include "model/model.h"
#include "yaml/spot.h"

/* Start with the model and the arena alone. The arena owns everything. */
typedef struct NamedValues {
    Model *model;
    Arena *arena;
    Map by_file;
} NamedValues;

typedef VEC(const Spot *) Spots;

/* In the order of the file, at least the scalars in which name_find finds the name. */
Spots named_values_find(NamedValues *values, ModelFile *file, Str name);

#endif
