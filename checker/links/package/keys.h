/* What became of the default, or the part, that a key of other values stands for. */
#ifndef KNOCKON_LINKS_PACKAGE_KEYS_H
#define KNOCKON_LINKS_PACKAGE_KEYS_H

#include "links/binding.h"
#include "links/package/packages.h"

/* As link_binding, for the roles PACKAGE_KEY and PACKAGE_SECTION. `reached` are the packages of the head
 * whose keys or reads the change may have altered. */
Binding key_binding(Linker *linker, const PackageSpec *spec, const Packages *reached, const Entity *key,
                    Revision revision);

/* Whether a package of the head has lost a default, a part or the last read of a key. */
bool package_has_losses(Package *package);

/* Adds the keys of its overrides, and those of its defaults that are for a part. */
void add_given_keys(Package *package, Entities *found);

#endif
