/* Why a key that lost its default may have a value all the same, or was meant to have none. */
#ifndef KNOCKON_LINKS_PACKAGE_SUPPLIES_H
#define KNOCKON_LINKS_PACKAGE_SUPPLIES_H

#include "links/package/slots.h"

typedef enum Supply { SUPPLY_NONE, SUPPLY_SOME, SUPPLY_ALL } Supply;

/* Which of the ways to install the package give the key `name` below a slot of the head a value. A part that
 * is not here may give any. */
Supply slot_supply(Slot *parent, Str name);

/* Whether the defaults now show the key only in a comment, or leave its parent empty. */
bool slot_is_left_open(Slot *parent, Str name);

/* Whether it lies in the section that a package shares with its parts. */
bool slot_is_shared(Slot *slot);

/* Whether the values that hold the key give it a value, and do not just describe or name it. */
bool key_sets_value(const PackageLayout *layout, const Entity *key);

#endif
