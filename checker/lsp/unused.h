/* What `unused` finds in the open files, as hints that an editor shows faded. */
#ifndef KNOCKON_LSP_UNUSED_H
#define KNOCKON_LSP_UNUSED_H

#include "lsp/editor.h"

/* Publishes them beside the findings. When it is cancelled, the workspace still needs this. */
void unused_update(Editor *editor, Workspace *workspace);

#endif
