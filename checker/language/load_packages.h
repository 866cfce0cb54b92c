/* The `package` key of a link. */
#ifndef KNOCKON_LANGUAGE_LOAD_PACKAGES_H
#define KNOCKON_LANGUAGE_LOAD_PACKAGES_H

#include "language/loader.h"

/* Reads it once the link's other keys are known. `package` is NULL for a link without one. */
void load_package(Loader *loader, Link *link, const Spot *package);

#endif
