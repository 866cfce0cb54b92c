/* The fifth rule of proof: only what can reach a reference bears on it. An error needs two ends that are
 * deployed together. */
#ifndef KNOCKON_VALIDATE_NEAR_H
#define KNOCKON_VALIDATE_NEAR_H

#include "validate/instance.h"

/* For an instance of a link that does not hold. */
bool ends_may_be_apart(Validation *validation, const Instance *instance);

#endif
