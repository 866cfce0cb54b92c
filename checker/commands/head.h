/* A proposal as a change for the engine. */
#ifndef KNOCKON_COMMANDS_HEAD_H
#define KNOCKON_COMMANDS_HEAD_H

#include "commands/proposal.h"

/* Gives the request a set of its own, from the snapshot to the proposal, and the proposal's intents. False
 * when git fails. */
bool proposal_fill_request(Proposal *proposal, Request *request);

#endif
