/* `knockon lsp`. */
#ifndef KNOCKON_CLI_LSP_H
#define KNOCKON_CLI_LSP_H

#include "cli/commands.h"

/* As the protocol asks, the status is 0 after "shutdown" and 1 without it. */
ExitStatus run_lsp(Run *run);

#endif
