/* The rules that no rule file states, because they are about text and not about entities. */
#ifndef KNOCKON_LANGUAGE_OWN_RULES_H
#define KNOCKON_LANGUAGE_OWN_RULES_H

#include "language/rules.h"

/* Adds them, and the type of the mentions that they judge. The arena owns both. */
void rules_add_own(Arena *arena, RuleSet *rules);

#endif
