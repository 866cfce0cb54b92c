/* Aliases follow a renamed anchor. */
#ifndef KNOCKON_VALIDATE_ALIASES_H
#define KNOCKON_VALIDATE_ALIASES_H

#include "validate/instance.h"

/* Adds a violation for each alias of a changed file that still has the old name. */
void check_aliases(Validation *validation);

#endif
