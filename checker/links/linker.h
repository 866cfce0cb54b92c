/* Where the links of a model lead, in either revision. The files of this folder build on each other in this
 * order: view, units, family, rings, selector, paths, pairs, search, sources, equations, binding, linker. */
#ifndef KNOCKON_LINKS_LINKER_H
#define KNOCKON_LINKS_LINKER_H

#include "links/view.h"

/* The model's arena owns it. */
Linker *linker_new(Model *model);

#endif
