/* Which keys of its values a package's templates read. The linker's arena owns everything. */
#ifndef KNOCKON_LINKS_PACKAGE_READS_H
#define KNOCKON_LINKS_PACKAGE_READS_H

#include "links/package/slots.h"
#include "template/flow.h"

typedef struct PackageReads {
    Package *package;
    Packages visible; /* whose defines it can call */
    Flow *flow;
    SlotUses uses;   /* by the index of the access */
    Map by_word;     /* SlotUses, by the word's entity */
    Entities *texts; /* the templates in the strings of its overrides, once they are needed */
    bool is_partial; /* there may be reads of any key that it does not show */
} PackageReads;

/* Follows the templates, once, and marks the package's slots. */
const PackageReads *package_reads(Package *package);

/* NULL for an access that does not lead into the values. */
static inline Slot *access_slot(const PackageReads *reads, const Access *access) {
    return reads->uses.items[access->index].slot;
}

/* Whether a map above the slot, short of the values themselves, is used whatever keys it has. */
bool slot_lies_in_free_map(Slot *slot);

/* Whether the slot's name is looked up in a part of the values that the reader cannot tell. */
bool slot_may_be_read_loosely(const Slot *slot);

typedef enum Readership { READ_BY_NONE, READ_PERHAPS, READ_SURELY } Readership;

/* Whether a value that is given to the slot has any effect. */
Readership slot_readership(Slot *slot);

#endif
