/* A command's finished change as a WorkspaceEdit. */
#ifndef KNOCKON_LSP_STATED_H
#define KNOCKON_LSP_STATED_H

#include "commands/commands.h"
#include "lsp/edits.h"

typedef struct StatedChange {
    /* Runs the command. It is called again with guesses, and then mentions, accepted. */
    FinishedChange *(*run)(const CommandContext *context, const void *arguments);
    const void *arguments;
    bool leaves_moves; /* the editor is about to make them itself */
} StatedChange;

/* Guesses and mentions need confirmation. Where the editor cannot ask, they are left, and the user is told of
 * them, as of any warning. NULL after filling in the change's error, which for a refusal is its reason. */
json_t *stated_edit(BufferChange *change, Snapshot *snapshot, const StatedChange *stated);

#endif
