/* Where the links of a model lead, in either revision. The files of this folder build on each other in this
 * order: view, path_start, units, regions, copies, family, selector, paths, pairs, search, sources, the
 * pointers, equations, binding, unchanged, linker. */
#ifndef KNOCKON_LINKS_LINKER_H
#define KNOCKON_LINKS_LINKER_H

#include "links/view.h"

/* The model's arena owns it. */
Linker *linker_new(Model *model);
/* To be called once copies have been added, since links may lead to them. It frees nothing. */
void linker_forget_bindings(Linker *linker);
/* Frees all that lies in its arena. Entities, folders, units and copies stay, and the rest is worked out
 * again on demand. */
void linker_forget(Linker *linker);
/* The same, but only when that frees much. True when it did. */
bool linker_forget_if_large(Linker *linker);

#endif
