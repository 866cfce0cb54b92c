/* After a rename, the places where the old name still stands in a field that no rule knows. */
#ifndef KNOCKON_VALIDATE_LEFTOVERS_H
#define KNOCKON_VALIDATE_LEFTOVERS_H

#include "validate/instance.h"

/* Adds a violation for each, but only a few of those that are just guesses. */
void check_leftovers(Validation *validation);

#endif
