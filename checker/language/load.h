/* Gathers the rule files that apply, runs the phases of loading on them, and reads the settings. */
#ifndef KNOCKON_LANGUAGE_LOAD_H
#define KNOCKON_LANGUAGE_LOAD_H

#include "language/rules.h"

/* Loads `config`, or else the head's .knockon.yaml, with the packs and rule files that it names. NULL for a
 * mistake in any of them. The arena owns the result. */
const RuleSet *rules_load(Arena *arena, ChangeSet *set, const char *config, Error *error);

#endif
