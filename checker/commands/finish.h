/* Has the engine complete a proposal, with the guesses and mentions that someone accepts. */
#ifndef KNOCKON_COMMANDS_FINISH_H
#define KNOCKON_COMMANDS_FINISH_H

#include "commands/review.h"

/* What every command works with. */
typedef struct CommandContext {
    Snapshot *snapshot;
    Request settings;         /* without a set or intents */
    const Reviewer *reviewer; /* NULL when nobody is asked */
} CommandContext;

typedef struct FinishedChange {
    /* Its patch leads from the snapshot to the finished change. Its edits include the command's own, and have
     * no ranges. */
    Result *result;
    /* Those that change, by path. Their splices are all the edits, as ranges of the snapshot. */
    VEC(ProposalFile *) files;
    VEC(DiskMove) moves; /* of whole files and folders, in the order to make them */
} FinishedChange;

/* What the engine makes of the proposal, which stays as it is. NULL as below. */
Result *proposal_check(Proposal *proposal, Request settings);

/* `request` says what was asked for. A result with errors is a refusal, as is one with a warning for which
 * `refuses`, unless NULL, is true. NULL after filling in the error of the snapshot's model. */
typedef bool WarningTest(const Proposal *proposal, const Finding *warning);
FinishedChange *proposal_finish(const CommandContext *context, Proposal *proposal, Str request,
                                WarningTest *refuses);

#endif
