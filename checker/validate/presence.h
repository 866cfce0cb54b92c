/* The evidence that a reference's missing target has to be in this repository. */
#ifndef KNOCKON_VALIDATE_PRESENCE_H
#define KNOCKON_VALIDATE_PRESENCE_H

#include "validate/instance.h"

/* For a new reference, by the reasons that its link lists under `here`. It sets the instance's `suggested`
 * when a reason points at one definition. */
Signs presence_signs(Validation *validation, Instance *instance);

#endif
