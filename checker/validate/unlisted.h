/* New files that a list such as a kustomization's leaves out, although it names all the others like them. */
#ifndef KNOCKON_VALIDATE_UNLISTED_H
#define KNOCKON_VALIDATE_UNLISTED_H

#include "validate/instance.h"

/* Adds a violation for each. To be called after the links have been judged. */
void check_unlisted_files(Validation *validation);

#endif
