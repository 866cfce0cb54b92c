/* What can be told about the rules without loading them. */
#ifndef KNOCKON_LANGUAGE_INTEREST_H
#define KNOCKON_LANGUAGE_INTEREST_H

#include "source/change.h"

/* `config` is the file given to --config, or NULL. The arena owns the result. */
const Interest *rules_interest(Arena *arena, const char *config);

#endif
