/* Files that are checked, but that nobody keeps running. */
#ifndef KNOCKON_VALIDATE_UNDEPLOYED_H
#define KNOCKON_VALIDATE_UNDEPLOYED_H

#include "validate/instance.h"

/* Whether a pack's rule meets it in an example or a test, and the settings have not made that rule an error.
 */
bool instance_is_sample(const Validation *validation, const Instance *instance);

/* Whether it is a sample in no unit, in a folder that cannot be applied as a whole because two of its files
 * define the same thing. Each file there stands alone. */
bool instance_is_snippet(Validation *validation, const Instance *instance);

/* Whether no unit holds its file, though one holds a file of its sort beside it, names it in a comment,
 * or held a namesake that is now deleted. */
bool instance_is_unlisted(Validation *validation, const Instance *instance);

/* Whether a unit that is still there held it in the base, and no longer does. */
bool instance_is_dropped(Validation *validation, const Instance *instance);
/* Whether its root was a part of another unit, and stands alone only because that dropped it or its file. */
bool unit_is_dropped(Validation *validation, const Unit *unit);

#endif
