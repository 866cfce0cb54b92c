/* The start of `check` and `fix`: the change, and the rules that judge it. */
#ifndef KNOCKON_CLI_OPENING_H
#define KNOCKON_CLI_OPENING_H

#include "cli/commands.h"

/* Opens the run's change set. `*rules` is NULL for a change that is irrelevant. */
bool open_change(Run *run, const RuleSet **rules);

#endif
