/* What an instance reads, and in which role. */
#ifndef KNOCKON_VALIDATE_FOOTPRINT_H
#define KNOCKON_VALIDATE_FOOTPRINT_H

#include "validate/instance.h"

/* Fills the uses, the requirement and the place, once. An instance that a comment silences becomes idle. */
void instance_find_footprint(Validation *validation, Instance *instance);

#endif
