/* Installs the pre-commit hook. */
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/commands.h"
#include "source/git.h"
#include "support/disk.h"
#include "support/limits.h"
#include "support/system.h"
#include "support/text.h"

static const char HOOK_COMMAND[] = "knockon check --staged";

/* The program that installed the hook serves when none is on PATH, as in an editor with another environment.
 */
static Str hook_text(Arena *arena) {
    const Str folder = system_program_folder(arena);
    Buf text = {.arena = arena};
    buf_text(&text, "#!/bin/sh\n# Installed by `knockon init`. `git commit --no-verify` skips it once.\n");
    if (folder.length) {
        buf_text(&text, "PATH=\"$PATH\":'");
        for (size_t i = 0; i < folder.length; i++) {
            buf_add(&text, folder.data[i] == '\'' ? STR("'\\''") : (Str){folder.data + i, 1});
        }
        buf_text(&text, "'\n");
    }
    buf_format(&text, "exec %s\n", HOOK_COMMAND);
    return buf_str(&text);
}

static void make_folders(Arena *arena, Str path) {
    for (size_t end = 1; end <= path.length; end++) {
        if (end == path.length || path.data[end] == '/') {
            mkdir(str_copy(arena, str_slice(path, 0, end)).data, 0777);
        }
    }
}

static bool runs_knockon(Str hook) {
    for (Str line; str_next(&hook, '\n', &line);) {
        if (!str_starts(str_trim(line), STR("#")) && str_contains(line, str_from(HOOK_COMMAND))) {
            return true;
        }
    }
    return false;
}

static bool keep_existing(Run *run, Str path, Buf *out) {
    const char *name = text_printable(run->arena, path).data;
    Str hook = STR_NONE;
    if (!disk_read_named(run->arena, path.data, LIMIT_FILE_BYTES, &hook, &(Error){0}) ||
        !runs_knockon(hook)) {
        return FAIL(run->error,
                    "%s is someone else's hook, so it stays as it is. Add this line to it:\n    %s || exit",
                    name, HOOK_COMMAND);
    }
    buf_format(out, "%s already runs knockon.\n", name);
    return access(path.data, X_OK) == 0 ||
           FAIL(run->error, "%s runs knockon, but git ignores it until you make it executable", name);
}

static bool install(Run *run, Str folder, Buf *out) {
    const Str path = str_format(run->arena, "%.*s/pre-commit", STR_ARG(folder));
    make_folders(run->arena, folder);
    const int descriptor = open(path.data, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0777);
    if (descriptor < 0 && errno == EEXIST) {
        return keep_existing(run, path, out);
    }
    int failure = descriptor < 0 ? errno : disk_write_all(descriptor, hook_text(run->arena));
    failure = descriptor >= 0 && close(descriptor) != 0 && !failure ? errno : failure;
    if (failure && descriptor >= 0) {
        unlink(path.data);
    }
    buf_format(out, "Installed %s. Each commit is now checked.\n", text_printable(run->arena, path).data);
    return !failure ||
           FAIL(run->error, "cannot write %s: %s", text_printable(run->arena, path).data, strerror(failure));
}

ExitStatus run_init(Run *run) {
    Repository repository;
    Str folder;
    Buf out = {.arena = run->arena};
    const bool is_installed =
        git_locate(run->arena, &repository, run->error) &&
        (repository.has_work_tree ||
         FAIL(run->error, "a bare repository takes no commits, so it needs no pre-commit hook")) &&
        git_line(run->arena, ".", GIT_ARGUMENTS("rev-parse", "--git-path", "hooks"), &folder, run->error) &&
        install(run, folder, &out) && write_standard_output(buf_str(&out), run->error);
    return is_installed ? EXIT_CONSISTENT : EXIT_CANNOT_CHECK;
}
