/* The evidence that a reference which no longer resolves may be sound all the same. */
#ifndef KNOCKON_VALIDATE_EXCUSES_H
#define KNOCKON_VALIDATE_EXCUSES_H

#include "validate/instance.h"

/* Why its target may exist out of sight, or need not exist. */
Signs absence_signs(Validation *validation, const Instance *instance);

#endif
