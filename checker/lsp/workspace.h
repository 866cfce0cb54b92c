/* A git work tree, or a folder that the editor opened outside any. One server may have several. */
#ifndef KNOCKON_LSP_WORKSPACE_H
#define KNOCKON_LSP_WORKSPACE_H

#include <jansson.h>

#include "lsp/cache.h"

typedef struct Workspace {
    Str root;       /* absolute, without symbolic links or a final slash */
    Str shown_root; /* as the editor spells it */
    bool has_git;
    bool has_own_readers; /* its rules read other files than the packs do */
    Cache cache;
    bool needs_check, needs_unused;
    uint64_t disk_state; /* when it was last looked at; 0 before that */
    json_t *published;   /* by URI, the diagnostics that the editor has */
    json_t *findings;    /* likewise, those of the last check */
    json_t *repairable;  /* by URI, the Ranges at which that check had edits to offer */
    uint64_t failure;    /* a hash of the failure that the user was last told of */
} Workspace;

/* The arena owns the workspaces. */
typedef struct Workspaces {
    Arena arena;
    VEC(Workspace *) all;
} Workspaces;

typedef struct WorkspacePath {
    Workspace *workspace; /* NULL when the file is in none */
    Str path;             /* from its root, NUL-terminated */
} WorkspacePath;

/* Adds the work tree that the folder lies in, or else the folder itself. */
void workspaces_add_folder(Workspaces *workspaces, Str uri);
/* The nearest work tree above the file, which is added if it is new, or else a folder that was added. The
 * file need not exist. `arena` owns the path. */
WorkspacePath workspaces_locate(Workspaces *workspaces, Arena *arena, Str uri);
void workspaces_free(Workspaces *workspaces);

/* Makes it the current folder, which is where the stages look for a repository. */
bool workspace_enter(const Workspace *workspace, Error *error);

#endif
