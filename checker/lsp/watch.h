/* Notices a commit, a checkout and edits on disk by looking, because not every editor reports them. */
#ifndef KNOCKON_LSP_WATCH_H
#define KNOCKON_LSP_WATCH_H

#include "lsp/workspace.h"

/* Whether HEAD, or a file that git does not ignore, differs from the last call. True at the first. */
bool workspace_has_changed(Workspace *workspace);

#endif
