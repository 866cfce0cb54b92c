#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/lsp.h"
#include "cli/questions.h"
#include "cli/stated.h"
#include "support/text.h"
#include "support/version.h"

#ifdef __SANITIZE_ADDRESS__
/* GCC 12's leak checker guesses the bounds of a loaded library's thread-local storage, and with some heap
 * layouts it crashes on that guess. It still finds leaks without it. */
const char *__asan_default_options(void);
const char *__asan_default_options(void) {
    return "intercept_tls_get_addr=0";
}
#endif

static ExitStatus show_help(const Run *run) {
    Buf out = {.arena = run->arena};
    if (run->options->wants_version) {
        buf_text(&out, "knockon " KNOCKON_VERSION "\n");
    } else {
        options_write_help(&out, run->options->command);
    }
    if (!run->options->wants_version && !run->options->wants_help) {
        (void)fputs(out.data, stderr);
        return EXIT_CANNOT_CHECK;
    }
    return write_standard_output(buf_str(&out), run->error) ? EXIT_CONSISTENT : EXIT_CANNOT_CHECK;
}

static ExitStatus run_command(Run *run) {
    static ExitStatus (*const COMMANDS[COMMAND_COUNT])(Run *) = {
        [COMMAND_CHECK] = run_check,   [COMMAND_FIX] = run_check,     [COMMAND_RENAME] = run_stated,
        [COMMAND_SET] = run_stated,    [COMMAND_MV] = run_stated,     [COMMAND_RM] = run_stated,
        [COMMAND_IMPACT] = run_impact, [COMMAND_RULES] = run_rules,   [COMMAND_INIT] = run_init,
        [COMMAND_REFS] = run_refs,     [COMMAND_UNUSED] = run_unused, [COMMAND_LSP] = run_lsp,
    };
    const Options *options = run->options;
    if (options->wants_help || options->wants_version || !options->command) {
        return show_help(run);
    }
    VEC_EACH (folder, &options->folders) {
        if (chdir(*folder) != 0) {
            error_set(run->error, "cannot go to %s: %s", text_printable(run->arena, str_from(*folder)).data,
                      strerror(errno));
            return EXIT_CANNOT_CHECK;
        }
    }
    progress_start(&run->progress);
    const ExitStatus status = COMMANDS[options->command](run);
    progress_stop(&run->progress);
    source_close(&run->set);
    return status;
}

int main(int count, char **arguments) {
    // A closed pipe or a size limit is then a failed write, which gets a message like any other.
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    Arena arena = {0};
    Error error = {0};
    Options options;
    Run run = {.arena = &arena, .options = &options, .error = &error};
    const ExitStatus status =
        options_parse(&arena, count, arguments, &options, &error) ? run_command(&run) : EXIT_CANNOT_CHECK;
    if (error.failed) {
        (void)fprintf(stderr, "knockon: %s\n", error.message);
    }
    arena_free(&arena);
    return (int)status;
}
