/* `mv`. */
#include "commands/commands.h"
#include "commands/moves.h"
#include "support/path.h"

static bool are_apart(Proposal *proposal, const DiskMove *moves, size_t count) {
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count; j++) {
            if (i != j &&
                (path_lies_in(moves[i].from, moves[j].from) || path_lies_in(moves[i].to, moves[j].from))) {
                return proposal_refuse(proposal, "%s and %s cannot be moved at once",
                                       proposal_printable(proposal, moves[i].from),
                                       proposal_printable(proposal, moves[j].from));
            }
        }
    }
    return true;
}

FinishedChange *command_move(const CommandContext *context, const DiskMove *moves, size_t count) {
    Proposal proposal = proposal_new(context->snapshot);
    bool is_proposed = are_apart(&proposal, moves, count);
    for (size_t i = 0; i < count; i++) {
        is_proposed = is_proposed && proposal_checked_move(&proposal, moves[i]);
    }
    if (is_proposed) {
        proposal_change_lists(&proposal, moves, count);
    }
    const Str request =
        count == 1 ? str_format(proposal.arena, "move %s to %s", proposal_printable(&proposal, moves->from),
                                proposal_printable(&proposal, moves->to))
                   : str_format(proposal.arena, "move %zu paths", count);
    return proposal_finish(context, &proposal, request, NULL);
}
