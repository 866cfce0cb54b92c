/* Sends reports to standard output and to files. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/commands.h"
#include "reporters/answer_json.h"
#include "reporters/answer_text.h"
#include "support/disk.h"
#include "support/text.h"

/* Even with no bytes it asks the system, which then tells of a closed descriptor or a full device. */
static int write_bytes(int descriptor, Str bytes) {
    if (bytes.length == 0) {
        return write(descriptor, "", 0) < 0 ? errno : 0;
    }
    return disk_write_all(descriptor, bytes);
}

bool write_standard_output(Str bytes, Error *error) {
    const int failure = write_bytes(STDOUT_FILENO, bytes);
    return !failure || FAIL(error, "cannot write to standard output: %s", strerror(failure));
}

static bool fail_to_write(Run *run, const char *name, int failure) {
    return FAIL(run->error, "cannot write the report %s: %s", text_printable(run->arena, str_from(name)).data,
                strerror(failure));
}

static bool write_file(Run *run, const char *name, Str bytes) {
    const int descriptor = open(name, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    int failure = descriptor < 0 ? errno : write_bytes(descriptor, bytes);
    if (descriptor >= 0 && close(descriptor) != 0 && !failure) {
        failure = errno;
    }
    return !failure || fail_to_write(run, name, failure);
}

bool wants_color(ColorWhen when, int descriptor) {
    const char *no_color = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return when == COLOR_ALWAYS || (when == COLOR_AUTO && isatty(descriptor) && !(no_color && *no_color) &&
                                    !(terminal && strcmp(terminal, "dumb") == 0));
}

static bool render(Run *run, const ReportRequest *request, const Result *result, Buf *out) {
    const Reporter *reporter = request->reporter;
    if (!request->file && reporter->is_binary && isatty(STDOUT_FILENO)) {
        return FAIL(run->error, "%s is not for a terminal; redirect it, or use --report %s=FILE",
                    reporter->name, reporter->name);
    }
    const ReportOptions options = {.color =
                                       !request->file && wants_color(run->options->color, STDOUT_FILENO)};
    ReportWriter *writer = run->options->command == COMMAND_IMPACT ? reporter->write_impact : reporter->write;
    return writer(result, &options, out, run->error);
}

static bool deliver(Run *run, const char *file, Str report) {
    return file ? write_file(run, file, report) : write_standard_output(report, run->error);
}

/* A file gets the report, which is true until the edits replace it. A stream cannot take anything back, so it
 * gets no bytes, and a pipe is not even opened: closing it would end its reader. */
static bool try_delivery(Run *run, const char *file, Str report) {
    struct stat status;
    if (file && (stat(file, &status) != 0 || S_ISREG(status.st_mode))) {
        return write_file(run, file, report);
    }
    if (file && S_ISFIFO(status.st_mode)) {
        return access(file, W_OK) == 0 || fail_to_write(run, file, errno);
    }
    return deliver(run, file, STR_NONE);
}

typedef bool Delivery(Run *run, const char *file, Str report);

/* One report that fails spares the others. */
static bool send_reports(Run *run, const Result *result, Delivery *delivery) {
    bool all_sent = true;
    progress_stop(&run->progress);
    VEC_EACH (request, &run->options->reports) {
        Buf out = {.arena = run->arena};
        all_sent &= render(run, request, result, &out) && delivery(run, request->file, buf_str(&out));
    }
    return all_sent;
}

bool write_reports(Run *run, const Result *result) {
    return send_reports(run, result, deliver);
}

bool rehearse_reports(Run *run, const Result *result) {
    Result unapplied = *result;
    unapplied.applied = false;
    return send_reports(run, &unapplied, try_delivery);
}

bool write_answers(Run *run, const Answers *answers) {
    bool all_sent = true;
    progress_stop(&run->progress);
    VEC_EACH (request, &run->options->reports) {
        const ReportOptions options = {.color =
                                           !request->file && wants_color(run->options->color, STDOUT_FILENO)};
        const bool is_json = strcmp(request->reporter->name, "json") == 0;
        Buf out = {.arena = run->arena};
        all_sent &=
            (is_json ? report_answer_json : report_answer_text)(answers, &options, &out, run->error) &&
            deliver(run, request->file, buf_str(&out));
    }
    return all_sent;
}
