/* The `types` and `extend` sections, but for their places. */
#ifndef KNOCKON_LANGUAGE_LOAD_TYPES_H
#define KNOCKON_LANGUAGE_LOAD_TYPES_H

#include "language/loader.h"

void load_file_type(Loader *loader);

/* Phases of loading, each run on every file before the next begins. */
void load_type_names(Loader *loader);
void load_attributes(Loader *loader);
void load_derived_attributes(Loader *loader);

/* The definitions under `types` and `extend`, with the type that each is about. */
typedef void TypeVisit(Loader *loader, EntityType *type, const Spot *definition);
void loader_each_type(Loader *loader, TypeVisit *visit);

#endif
