/* The `unused` key of an entry of `things`. */
#ifndef KNOCKON_LANGUAGE_LOAD_UNUSED_H
#define KNOCKON_LANGUAGE_LOAD_UNUSED_H

#include "language/loader.h"

/* `list` may be NULL. */
void load_unused(Loader *loader, ThingSpec *thing, const Spot *list);

#endif
