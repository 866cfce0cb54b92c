/* Partial validation: the instances of rules that the change bundle touches, and which of them it breaks.
 * Later stages include this header, which brings the others along. */
#ifndef KNOCKON_VALIDATE_VALIDATION_H
#define KNOCKON_VALIDATE_VALIDATION_H

#include "validate/causes.h"
#include "validate/cells.h"
#include "validate/footprint.h"
#include "validate/judge.h"
#include "validate/reach.h"
#include "validate/readers.h"
#include "validate/stated_rules.h"

/* NULL when a limit is passed. */
Validation *validate(Model *model, Coverage coverage);
/* Likewise for a model that was built from that of `earlier`, whose work it may use again. */
Validation *validate_completed(Model *model, const Validation *earlier);

#endif
