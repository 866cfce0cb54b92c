/* -i: asks at the terminal about each guess and mention. */
#ifndef KNOCKON_CLI_DIALOGUE_H
#define KNOCKON_CLI_DIALOGUE_H

#include "cli/commands.h"
#include "commands/review.h"

/* False, after filling in the run's error, when -i was given without a terminal. */
bool dialogue_is_possible(Run *run);

/* It borrows the run, reads single keys from standard input, and writes to standard error. */
Reviewer dialogue_reviewer(Run *run);

#endif
