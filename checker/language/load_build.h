/* The `build` of a unit. */
#ifndef KNOCKON_LANGUAGE_LOAD_BUILD_H
#define KNOCKON_LANGUAGE_LOAD_BUILD_H

#include "language/loader.h"

/* NULL when `build` is, or has a mistake. */
const BuildSpec *load_build(Loader *loader, const EntityType *root, const Spot *build);

#endif
