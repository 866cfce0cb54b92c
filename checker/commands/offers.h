/* A command's own guesses. */
#ifndef KNOCKON_COMMANDS_OFFERS_H
#define KNOCKON_COMMANDS_OFFERS_H

#include "commands/review.h"

typedef VEC(Guess) Guesses;

/* Makes the proposal's offers that are accepted: all with `accepts_all`, otherwise those that the reviewer,
 * if there is one, chooses. Gives the others. When the reviewer gives up, the snapshot's model has an error.
 */
Guesses proposal_settle_offers(Proposal *proposal, bool accepts_all, const Reviewer *reviewer);

#endif
