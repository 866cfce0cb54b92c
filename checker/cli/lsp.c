#include "cli/lsp.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include "lsp/server.h"

/* A folder's .git/config can name a program as its file monitor, and merely opening it must run nothing. */
static void turn_off_file_monitor(Arena *arena) {
    const char *given = getenv("GIT_CONFIG_COUNT");
    const unsigned long count = given ? strtoul(given, NULL, 10) : 0;
    setenv(str_format(arena, "GIT_CONFIG_KEY_%lu", count).data, "core.fsmonitor", 1);
    setenv(str_format(arena, "GIT_CONFIG_VALUE_%lu", count).data, "", 1);
    setenv("GIT_CONFIG_COUNT", str_format(arena, "%lu", count + 1).data, 1);
}

ExitStatus run_lsp(Run *run) {
    const Options *options = run->options;
    progress_stop(&run->progress);
    char config[PATH_MAX];
    if (options->config && !realpath(options->config, config)) {
        error_set(run->error, "cannot read %s: %s",
                  text_printable(run->arena, str_from(options->config)).data, strerror(errno));
        return EXIT_CANNOT_CHECK;
    }
    if (isatty(STDIN_FILENO)) {
        (void)fputs("knockon: waiting for an editor's messages on standard input; Ctrl-D ends this\n",
                    stderr);
    }
    turn_off_file_monitor(run->arena);
    const ServerOptions server = {options->config ? config : NULL, options->change.jobs, options->adjust};
    const bool was_shut_down = serve_editor(stdin, stdout, &server, run->error);
    return run->error->failed ? EXIT_CANNOT_CHECK : was_shut_down ? EXIT_CONSISTENT : EXIT_INCONSISTENT;
}
