/* The notifications by which the editor tells of its buffers and folders. */
#ifndef KNOCKON_LSP_SYNCHRONIZE_H
#define KNOCKON_LSP_SYNCHRONIZE_H

#include "lsp/editor.h"

/* Each marks the workspace as needing a check, and gives NULL. */
json_t *note_opening(Call *call);
json_t *note_change(Call *call);
json_t *note_closing(Call *call);
json_t *note_saving(Call *call);

/* Adds the workspaces of an array of WorkspaceFolder. */
void add_folders(Editor *editor, const json_t *folders);
json_t *note_folders(Call *call);

#endif
