#include "lsp/workspace.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include "lsp/uri.h"
#include "support/path.h"

static Str parent_of(Str absolute) {
    return str_slice(absolute, 0, str_find_last(absolute, '/'));
}

/* The part that does not exist yet is kept as it is. */
static Str without_links(Arena *arena, Str absolute) {
    for (Str known = absolute; known.length; known = parent_of(known)) {
        char real[PATH_MAX];
        if (realpath(str_copy(arena, known).data, real)) {
            return str_concat(arena, str_from(real), str_skip(absolute, known.length));
        }
    }
    return absolute;
}

static Str path_of(Arena *arena, Str uri) {
    const Str path = uri_to_path(arena, uri);
    return str_slice(path, 0, path.length - str_ends(path, STR("/")));
}

static Str work_tree_around(Arena *arena, Str folder) {
    for (; folder.length; folder = parent_of(folder)) {
        if (access(str_concat(arena, folder, STR("/.git")).data, F_OK) == 0) {
            return folder;
        }
    }
    return STR_NONE;
}

/* An editor that reached the root through a symbolic link would open a file twice under another spelling. */
static Str root_as_shown(Arena *arena, Str root, Str shown) {
    for (; shown.length; shown = parent_of(shown)) {
        if (str_equal(without_links(arena, shown), root)) {
            return shown;
        }
    }
    return root;
}

static Workspace *workspace_at(Workspaces *workspaces, Arena *scratch, Str root, Str shown) {
    VEC_EACH (known, &workspaces->all) {
        if (str_equal((*known)->root, root)) {
            return *known;
        }
    }
    Arena *arena = &workspaces->arena;
    Workspace *workspace = ARENA_NEW(arena, Workspace);
    *workspace = (Workspace){.root = str_copy(arena, root),
                             .shown_root = str_copy(arena, root_as_shown(scratch, root, shown)),
                             .needs_check = true,
                             .published = json_object()};
    VEC_PUSH(arena, &workspaces->all, workspace);
    return workspace;
}

/* NULL when there is none. */
static Workspace *work_tree_of(Workspaces *workspaces, Arena *scratch, Str real_folder, Str shown) {
    const Str root = work_tree_around(scratch, real_folder);
    Workspace *workspace = root.length ? workspace_at(workspaces, scratch, root, shown) : NULL;
    if (workspace) {
        workspace->has_git = true;
    }
    return workspace;
}

void workspaces_add_folder(Workspaces *workspaces, Str uri) {
    Arena scratch = {0};
    const Str shown = path_of(&scratch, uri);
    const Str real = without_links(&scratch, shown);
    if (real.length && !work_tree_of(workspaces, &scratch, real, shown)) {
        workspace_at(workspaces, &scratch, real, shown);
    }
    arena_free(&scratch);
}

WorkspacePath workspaces_locate(Workspaces *workspaces, Arena *arena, Str uri) {
    const Str shown = path_of(arena, uri);
    const Str real = without_links(arena, shown);
    Workspace *workspace = work_tree_of(workspaces, arena, parent_of(real), shown);
    VEC_EACH (folder, &workspaces->all) {
        workspace = !workspace && path_lies_in(parent_of(real), (*folder)->root) ? *folder : workspace;
    }
    const Str path = workspace ? str_skip(real, workspace->root.length + 1) : STR_NONE;
    return path.length && path_is_safe(path) ? (WorkspacePath){workspace, str_copy(arena, path)}
                                             : (WorkspacePath){0};
}

void workspaces_free(Workspaces *workspaces) {
    VEC_EACH (workspace, &workspaces->all) {
        cache_free(&(*workspace)->cache);
        json_decref((*workspace)->published);
        json_decref((*workspace)->findings);
        json_decref((*workspace)->repairable);
    }
    arena_free(&workspaces->arena);
}

bool workspace_enter(const Workspace *workspace, Error *error) {
    return chdir(workspace->root.data) == 0 ||
           FAIL(error, "cannot go to %s: %s", workspace->root.data, strerror(errno));
}
