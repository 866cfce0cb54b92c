/* The second rule of proof: an edit is sure for a link that a rule states, or for a path that led to a file,
 * and only while it is known where the lookup starts. */
#ifndef KNOCKON_VALIDATE_SAME_LINK_H
#define KNOCKON_VALIDATE_SAME_LINK_H

#include "validate/instance.h"

/* For an instance of a link that does not hold. */
Signs same_link_signs(Validation *validation, const Instance *instance);

#endif
