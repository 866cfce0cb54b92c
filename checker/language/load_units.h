/* The `units` section. */
#ifndef KNOCKON_LANGUAGE_LOAD_UNITS_H
#define KNOCKON_LANGUAGE_LOAD_UNITS_H

#include "language/loader.h"

void load_units(Loader *loader);

#endif
