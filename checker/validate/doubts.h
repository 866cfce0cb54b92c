/* What speaks against a text naming the target that it seems to name. */
#ifndef KNOCKON_VALIDATE_DOUBTS_H
#define KNOCKON_VALIDATE_DOUBTS_H

#include "validate/instance.h"

/* Why its text may not mean the target at all. */
Signs reference_signs(Validation *validation, const Instance *instance);

#endif
