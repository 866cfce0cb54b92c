/* Resolves a reference, and in the head compares that with what it meant in the base. */
#ifndef KNOCKON_LINKS_MEMORY_H
#define KNOCKON_LINKS_MEMORY_H

#include "links/binding.h"

/* Works the binding out anew; link_binding keeps them. The linker's arena owns its lists. */
Binding link_resolve(View *view, const Link *link, const Entity *source);

#endif
