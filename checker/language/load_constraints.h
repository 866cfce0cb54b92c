/* The `constraints` section, with the paper's conditions on roles. */
#ifndef KNOCKON_LANGUAGE_LOAD_CONSTRAINTS_H
#define KNOCKON_LANGUAGE_LOAD_CONSTRAINTS_H

#include "language/loader.h"

void load_constraints(Loader *loader);

#endif
