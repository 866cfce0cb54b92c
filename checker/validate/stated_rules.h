/* Judges the instances of the links and constraints that rule files state, and lists the violations. */
#ifndef KNOCKON_VALIDATE_STATED_RULES_H
#define KNOCKON_VALIDATE_STATED_RULES_H

#include "validate/instance.h"

typedef enum Coverage {
    COVER_BUNDLE,
    COVER_UNTIL_REJECTION, /* the same, but it stops at an error that nothing can repair */
    COVER_EVERYTHING,
    COVER_NOTHING,
} Coverage;

/* False when it stopped early. It must come before any other use of the validation. */
bool check_stated_rules(Validation *validation, Coverage coverage);

#endif
