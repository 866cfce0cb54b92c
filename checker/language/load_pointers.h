/* The `pointer` key of a link. */
#ifndef KNOCKON_LANGUAGE_LOAD_POINTERS_H
#define KNOCKON_LANGUAGE_LOAD_POINTERS_H

#include "language/loader.h"

/* Reads it once the link's other keys are known. `pointer` is NULL for a link without one. */
void load_pointer(Loader *loader, Link *link, const Spot *pointer);

#endif
