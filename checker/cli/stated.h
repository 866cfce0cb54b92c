/* `rename`, `set`, `mv` and `rm`. They return as the commands of commands.h do, and EXIT_INCONSISTENT is a
 * refusal. */
#ifndef KNOCKON_CLI_STATED_H
#define KNOCKON_CLI_STATED_H

#include "cli/commands.h"

ExitStatus run_stated(Run *run);

#endif
