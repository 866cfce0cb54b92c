/* The `things` section of the file being read. */
#ifndef KNOCKON_LANGUAGE_LOAD_THINGS_H
#define KNOCKON_LANGUAGE_LOAD_THINGS_H

#include "language/loader.h"

void load_things(Loader *loader);

#endif
