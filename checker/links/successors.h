/* Whether what a reference would follow is still the thing that it named. */
#ifndef KNOCKON_LINKS_SUCCESSORS_H
#define KNOCKON_LINKS_SUCCESSORS_H

#include "links/binding.h"

/* Notes the weakest evidence in a binding that follows, and has its search and its lost targets. `followed`
 * is what must be what it seems to be. */
void weigh_successors(Linker *linker, Binding *binding, const Entities *followed);

#endif
