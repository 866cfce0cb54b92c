/* Symbolic links, which no command rewrites. */
#ifndef KNOCKON_COMMANDS_SYMLINKS_H
#define KNOCKON_COMMANDS_SYMLINKS_H

#include "commands/proposal.h"

/* Lists as skipped each link that the proposal parts from its target. */
void proposal_list_broken_links(Proposal *proposal);

#endif
