/* The `provided` section. */
#ifndef KNOCKON_LANGUAGE_LOAD_PROVIDED_H
#define KNOCKON_LANGUAGE_LOAD_PROVIDED_H

#include "language/loader.h"

void load_provided(Loader *loader);

#endif
