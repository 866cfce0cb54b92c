/* The `definitions` of rule files: expressions with a name. */
#ifndef KNOCKON_LANGUAGE_LOAD_DEFINITIONS_H
#define KNOCKON_LANGUAGE_LOAD_DEFINITIONS_H

#include "language/loader.h"

/* Makes those of the current file known. An expression is checked wherever it is used. */
void load_definitions(Loader *loader);
/* Checks those that nothing used. Call it when every type has all its members. */
void check_unused_definitions(Loader *loader);

#endif
