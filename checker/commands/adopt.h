/* Takes the engine's edits into a proposal, and makes a patch of the proposal. */
#ifndef KNOCKON_COMMANDS_ADOPT_H
#define KNOCKON_COMMANDS_ADOPT_H

#include "commands/proposal.h"

/* Where a line and a column are in a text. */
size_t offset_of_position(Str text, uint32_t line, uint32_t column);

/* Where a line and a column of the proposed file are in the snapshot's text. */
size_t offset_in_snapshot(Proposal *proposal, const ProposalFile *file, uint32_t line, uint32_t column);

/* The result must be of the proposal as it is. `left_out`, unless NULL, marks edits of its patch by index. */
void proposal_adopt(Proposal *proposal, const Result *result, const bool *left_out);

/* Gives the result the patch, moves and deletions that lead from the snapshot to the proposal. */
void proposal_write_patch(Proposal *proposal, Result *result);

#endif
