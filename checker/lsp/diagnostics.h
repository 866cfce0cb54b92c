/* What `check` finds from HEAD to the buffers, as diagnostics. */
#ifndef KNOCKON_LSP_DIAGNOSTICS_H
#define KNOCKON_LSP_DIAGNOSTICS_H

#include "lsp/buffer_change.h"

/* NULL after filling in the change's error. A change can be checked only once. */
Result *change_check(BufferChange *change, bool accepts_guesses);

/* A new Diagnostic. */
json_t *diagnostic_of(BufferChange *change, const Finding *finding);

/* Checks the workspace and publishes the outcome. When it is cancelled, the workspace still needs a check. */
void diagnostics_update(Editor *editor, Workspace *workspace);

/* Sends each file's findings and unused things, unless the editor has them already. */
void diagnostics_publish(Editor *editor, Workspace *workspace);

#endif
