/* What became of the named template that a word calls. */
#ifndef KNOCKON_LINKS_PACKAGE_CALLS_H
#define KNOCKON_LINKS_PACKAGE_CALLS_H

#include "links/binding.h"
#include "links/package/packages.h"

/* As link_binding, for an entity of the layout's `call` type. */
Binding call_binding(Linker *linker, const PackageLayout *layout, const Entity *call, Revision revision);

/* Adds the calls that can reach the package's named templates, or that it makes itself. */
void add_calls_around(Package *package, Entities *found);

#endif
