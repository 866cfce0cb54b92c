/* A reference that had no target to lose is an error only when its lookup is closed, or when it misspells a
 * definition beside it. */
#ifndef KNOCKON_VALIDATE_NEW_REFERENCES_H
#define KNOCKON_VALIDATE_NEW_REFERENCES_H

#include "validate/instance.h"

/* By the reasons that its link lists under `here`. It sets the instance's `suggested` when one definition
 * beside it may have been meant. */
Signs new_reference_signs(Validation *validation, Instance *instance);

#endif
