/* A link's `made-by` and `written-by`: its own word on which lines make a target. */
#ifndef KNOCKON_VALIDATE_MADE_BY_H
#define KNOCKON_VALIDATE_MADE_BY_H

#include "validate/instance.h"

/* Whether one line of some text file has the `made-by` words and all that the reference matches on, or one of
 * a file that a rule reads has a path that `written-by` finds. It may search the whole head. */
bool link_knows_who_makes_target(Validation *validation, const Instance *instance);

#endif
