/* "Did you mean": what a reference without a target was probably meant to name. */
#ifndef KNOCKON_VALIDATE_SUGGEST_H
#define KNOCKON_VALIDATE_SUGGEST_H

#include "validate/instance.h"

/* Whether the entity could be the reference's target if only it had the right name. */
bool is_of_wanted_kind(Validation *validation, const Instance *instance, const Entity *target);

/* For a reference without a target: the value, such as a namespace, in which something of its name and kind
 * disagrees with it. Its entity is NULL when there is no such namesake. */
Field namesakes_disagreement(Validation *validation, const Instance *instance);

/* The one target whose name is a slip of the hand away, or NULL. */
const Entity *suggest_target(Validation *validation, const Instance *instance);

#endif
