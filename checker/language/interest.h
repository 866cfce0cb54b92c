/* What can be told about the rules without loading them. */
#ifndef KNOCKON_LANGUAGE_INTEREST_H
#define KNOCKON_LANGUAGE_INTEREST_H

#include "source/change.h"

/* What marks a line whose value is kept in step with others. */
#define SAME_MARKER "knockon: same"

/* `config` is the file given to --config, or NULL. The arena owns the result. */
const Interest *rules_interest(Arena *arena, const char *config);

#endif
