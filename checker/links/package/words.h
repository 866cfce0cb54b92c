/* What became of the default that a template's word reads. */
#ifndef KNOCKON_LINKS_PACKAGE_WORDS_H
#define KNOCKON_LINKS_PACKAGE_WORDS_H

#include "links/binding.h"
#include "links/package/slots.h"

/* As link_binding, for an entity of the layout's `read` type. It knows only of the packages that
 * package_reads has followed, so that a word which nothing asks about costs nothing. */
Binding read_binding(Linker *linker, const PackageLayout *layout, const Entity *read, Revision revision);

/* For a renamed default: whether it is read, and only by words that have its old name and cannot be edited.
 */
bool slot_keeps_old_reads(const Slot *slot);

/* Adds the words that read a key which the package has lost or renamed. */
void add_troubled_reads(Package *package, Entities *found);
/* Adds the words that read this default. */
void add_reads_of(Package *package, const Entity *key, Entities *found);

#endif
