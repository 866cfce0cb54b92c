/* The keys that a package's values can have, as a tree. A slot exists for any name that is asked for, whether
 * or not a default declares it. The linker's arena owns them. */
#ifndef KNOCKON_LINKS_PACKAGE_SLOTS_H
#define KNOCKON_LINKS_PACKAGE_SLOTS_H

#include "links/package/packages.h"
#include "template/access.h"

typedef struct Slot Slot;
typedef VEC(Slot *) Slots;

/* One use of a name: by a template's word or by a key of other values. */
typedef struct SlotUse {
    Slot *slot;            /* NULL for what lies outside the values */
    const Entity *renamed; /* the default that it means, when it still has that one's old name */
    const Access *access;
} SlotUse;

typedef VEC(SlotUse) SlotUses;

struct Slot {
    Package *package;
    Slot *parent;
    Str name;
    Map by_name;
    Slots children;
    const Entity *key; /* in the package's own defaults */
    const Part *part;  /* when it is the section of one */

    /* reads.h fills these. */
    SlotUses reads;
    bool is_read, is_whole, escapes, is_set;
    bool is_read_unseen; /* by a word that is no entity, and so cannot follow */
};

/* The slot of the values themselves. */
Slot *slot_root(Package *package);
Slot *slot_child(Slot *parent, Str name);
/* In the head, a default's old name still leads to it. */
SlotUse slot_follow(Slot *parent, Str name);

/* The same key as the part sees it, in the section of a part that is here. Otherwise NULL. */
Slot *slot_inner(Slot *slot);
/* The innermost slot that has a default, or the slot itself. */
Slot *slot_declaring(Slot *slot);
/* The default, or the name of the part. NULL when there is none. */
const Entity *slot_declaration(Slot *slot);
/* What a slot of the head was in the base. NULL when its package is new. */
Slot *slot_before(Slot *slot);

/* The slot at the top, below the root. */
Slot *slot_top(Slot *slot);
bool slot_holds(const Slot *outer, const Slot *inner);

/* Where a key of values that are given to the package leads: to several slots, when it lies in a definition
 * that a schema uses more than once. Empty when that is not known. */
SlotUses slots_of_key(Package *package, const Entity *key);
/* The first of those. */
SlotUse slot_of_key(Package *package, const Entity *key);

#endif
