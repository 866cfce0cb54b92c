/* The `bounds` of a constraint. */
#ifndef KNOCKON_LANGUAGE_LOAD_BOUNDS_H
#define KNOCKON_LANGUAGE_LOAD_BOUNDS_H

#include "language/loader.h"

/* `list` may be NULL. The constraint has its invariant and its roles already. */
BoundSpecs load_bounds(Loader *loader, const Rule *rule, const Spot *list);

#endif
