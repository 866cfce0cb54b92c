/* Names that a tool reads from comments, which an attribute's `comments` pattern finds. */
#ifndef KNOCKON_VALIDATE_COMMENTS_H
#define KNOCKON_VALIDATE_COMMENTS_H

#include "validate/instance.h"

/* Adds a violation for each such comment that still has a name which the author changed. */
void check_comments(Validation *validation);

#endif
