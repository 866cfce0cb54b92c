/* Proposes moves, and the list entries that go with them. Both functions give false after a refusal. */
#ifndef KNOCKON_COMMANDS_MOVES_H
#define KNOCKON_COMMANDS_MOVES_H

#include "commands/proposal.h"

/* As proposal_move, unless the new path is taken or cannot be. */
bool proposal_checked_move(Proposal *proposal, DiskMove move);

/* What these proposed moves take out of the folder of one kustomization and into that of another leaves the
 * first one's list and joins the second's. */
bool proposal_change_lists(Proposal *proposal, const DiskMove *moves, size_t count);

#endif
