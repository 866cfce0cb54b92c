/* Looks a missing target up in the `provided` tables of the packs and the user. */
#ifndef KNOCKON_VALIDATE_PROVIDED_H
#define KNOCKON_VALIDATE_PROVIDED_H

#include "validate/instance.h"

/* What a row has to match: "Secret/pond-login", or a path from the root. Absent where the link looks only
 * inside something, so that nothing from outside can serve. */
Str provided_name(Validation *validation, const Instance *instance);

/* SIGN_MAY_DANGLE for a sure row, SIGN_PERHAPS_PROVIDED for another, or none. */
Signs provided_signs(Validation *validation, const Instance *instance);

#endif
