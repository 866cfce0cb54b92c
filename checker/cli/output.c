/* Sends reports to standard output and to files. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/commands.h"
#include "support/disk.h"
#include "support/text.h"

bool write_standard_output(Str bytes, Error *error) {
    const int failure = disk_write_all(STDOUT_FILENO, bytes);
    return !failure || FAIL(error, "cannot write to standard output: %s", strerror(failure));
}

static bool write_file(Run *run, const char *name, Str bytes) {
    const int descriptor = open(name, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    int failure = descriptor < 0 ? errno : disk_write_all(descriptor, bytes);
    if (descriptor >= 0 && close(descriptor) != 0 && !failure) {
        failure = errno;
    }
    return !failure || FAIL(run->error, "cannot write the report %s: %s",
                            text_printable(run->arena, str_from(name)).data, strerror(failure));
}

static bool wants_color(ColorWhen when) {
    const char *no_color = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return when == COLOR_ALWAYS || (when == COLOR_AUTO && isatty(STDOUT_FILENO) && !(no_color && *no_color) &&
                                    !(terminal && strcmp(terminal, "dumb") == 0));
}

static bool write_report(Run *run, const ReportRequest *request, const Result *result) {
    const Reporter *reporter = request->reporter;
    if (!request->file && reporter->is_binary && isatty(STDOUT_FILENO)) {
        return FAIL(run->error, "%s is not for a terminal; redirect it, or use --report %s=FILE",
                    reporter->name, reporter->name);
    }
    const ReportOptions options = {.color = !request->file && wants_color(run->options->color)};
    Buf out = {.arena = run->arena};
    return (run->options->command == COMMAND_IMPACT ? reporter->write_impact
                                                    : reporter->write)(result, &options, &out, run->error) &&
           (request->file ? write_file(run, request->file, buf_str(&out))
                          : write_standard_output(buf_str(&out), run->error));
}

bool write_reports(Run *run, const Result *result) {
    bool all_written = true;
    progress_stop(&run->progress);
    VEC_EACH (request, &run->options->reports) {
        all_written &= write_report(run, request, result);
    }
    return all_written;
}
