#include "lsp/watch.h"

#include <fcntl.h>

#include "lsp/file_state.h"
#include "source/git.h"

/* `git status` would tell as much, but it runs the filters of changed files each time. */
static uint64_t disk_state(Arena *arena) {
    Str head = STR_NONE;
    Str paths = STR_NONE;
    git_line(arena, ".", GIT_ARGUMENTS("rev-parse", "--verify", "--quiet", "HEAD"), &head, &(Error){0});
    git_ask(arena, ".", GIT_ARGUMENTS("ls-files", "-z", "--cached", "--others", "--exclude-standard"),
            STR_NONE, &paths, &(Error){0});
    uint64_t state = hash_mix(str_hash(head), str_hash(paths));
    for (Str path; str_next(&paths, '\0', &path);) {
        state = hash_mix(state, file_state(AT_FDCWD, path.data).hash);
    }
    return state;
}

bool workspace_has_changed(Workspace *workspace) {
    Arena arena = {0};
    const uint64_t before = workspace->disk_state;
    workspace->disk_state = workspace_enter(workspace, &(Error){0}) ? disk_state(&arena) : 1;
    arena_free(&arena);
    return workspace->disk_state != before;
}
