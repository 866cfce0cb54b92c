/* Shared libraries that are opened on first use. Linking Z3 and Graphviz at start-up would cost every run
 * more than a whole check of a small repository. */
#ifndef KNOCKON_SUPPORT_LIBRARY_H
#define KNOCKON_SUPPORT_LIBRARY_H

#include "support/error.h"

/* A function to look up, and the offset of its pointer in the caller's table. */
typedef struct LibrarySymbol {
    const char *name;
    size_t offset;
} LibrarySymbol;

/* Fills `table` from the library `soname`, which then stays loaded. Fails when it or a symbol is missing. */
bool library_load(const char *soname, const LibrarySymbol *symbols, size_t count, void *table, Error *error);

#endif
