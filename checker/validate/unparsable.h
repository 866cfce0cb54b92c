/* A deployment unit cannot be built from a file that does not parse. */
#ifndef KNOCKON_VALIDATE_UNPARSABLE_H
#define KNOCKON_VALIDATE_UNPARSABLE_H

#include "links/view.h"

/* False, with the model's error set, when the change wrote a syntax error into a file that a unit lists. */
bool refuse_unparsable_in_units(Linker *linker);

#endif
