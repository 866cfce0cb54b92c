/* The fourth rule of proof: an error needs every place where the target could be to be in view. Doubt lowers
 * it to a warning, and only knowledge silences it. */
#ifndef KNOCKON_VALIDATE_IN_VIEW_H
#define KNOCKON_VALIDATE_IN_VIEW_H

#include "validate/instance.h"

/* All of these are for a reference whose target is missing. */

/* Whether its link's `optional` holds. */
bool reference_is_optional(Validation *validation, const Instance *instance);
/* What is known of it, and what else could supply it. This is dear: it may search the whole head. It sets the
 * instance's `spelled_in`. */
Signs in_view_signs(Validation *validation, Instance *instance);

#endif
