/* Shared libraries that are opened on first use. Linking Z3 and Graphviz at start-up would cost every run
 * more than a whole check of a small repository, and would make both a condition of running at all. */
#ifndef KNOCKON_SUPPORT_LIBRARY_H
#define KNOCKON_SUPPORT_LIBRARY_H

#include "support/error.h"

typedef enum Library { LIBRARY_Z3, LIBRARY_GRAPHVIZ } Library;

/* A function to look up, and the offset of its pointer in the caller's table. */
typedef struct LibrarySymbol {
    const char *name;
    size_t offset;
} LibrarySymbol;

/* Fills `table` from the library, which then stays loaded. When it or a symbol is missing, the error says
 * what to install. */
bool library_load(Library library, const LibrarySymbol *symbols, size_t count, void *table, Error *error);

#endif
