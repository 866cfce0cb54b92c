/* Where the entities of a type are found, and the index that sends a document to its types. */
#ifndef KNOCKON_LANGUAGE_LOAD_PLACES_H
#define KNOCKON_LANGUAGE_LOAD_PLACES_H

#include "language/loader.h"

/* Phases of loading, each run on every file before the next begins. */
void load_nesting(Loader *loader);
void load_places(Loader *loader);

/* Runs once, between the two. */
void close_nesting(Loader *loader);

#endif
