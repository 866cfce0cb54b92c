#include "reporters/diagram/isolated.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/disk.h"
#include "support/system.h"

/* How the child exits. They differ from 0 and 1, which a library that calls exit would use. */
enum { SENT_OUTPUT = 80, SENT_ERROR, SENT_NOTHING };
enum { LARGEST_OUTPUT = 256 << 20 };

/* The parent's handlers and mask must not keep a broken child alive. */
static void restore_fatal_signals(void) {
    static const int FATAL[] = {SIGABRT, SIGALRM, SIGBUS, SIGFPE, SIGILL, SIGSEGV};
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(FATAL); i++) {
        (void)signal(FATAL[i], SIG_DFL);
        sigaddset(&set, FATAL[i]);
    }
    pthread_sigmask(SIG_UNBLOCK, &set, NULL);
}

static int run_child(const IsolatedJob *job, Arena *arena, int descriptor) {
    restore_fatal_signals();
    alarm(job->seconds);
    Buf out = {.arena = arena};
    Error error = {0};
    const bool written = job->write(job->context, &out, &error);
    if (disk_write_all(descriptor, written ? buf_str(&out) : str_from(error.message)) != 0) {
        return SENT_NOTHING;
    }
    return written ? SENT_OUTPUT : SENT_ERROR;
}

static bool await_child(const IsolatedJob *job, pid_t child, Str received, Error *error) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0) {
        if (errno != EINTR) {
            return FAIL(error, "cannot wait for %s: %s", job->name, strerror(errno));
        }
    }
    if (WIFSIGNALED(status)) {
        return WTERMSIG(status) == SIGALRM
                   ? FAIL(error, "%s did not finish within %u s", job->name, job->seconds)
                   : FAIL(error, "%s crashed: %s", job->name, strsignal(WTERMSIG(status)));
    }
    if (WEXITSTATUS(status) == SENT_ERROR) {
        return FAIL(error, "%.*s", STR_ARG(received));
    }
    return WEXITSTATUS(status) == SENT_OUTPUT || FAIL(error, "%s stopped before it was done", job->name);
}

static bool collect(const IsolatedJob *job, pid_t child, int descriptor, Buf *out, Error *error) {
    Str received = STR_NONE;
    const int failure = disk_read_all(out->arena, descriptor, LARGEST_OUTPUT, &received);
    close(descriptor);
    if (failure) {
        error_set(error, "cannot read from %s: %s", job->name, strerror(failure));
    }
    if (!await_child(job, child, received, error) || failure) {
        return false;
    }
    buf_add(out, received);
    return true;
}

bool isolated_run(const IsolatedJob *job, Buf *out, Error *error) {
    int ends[2];
    const int no_pipe = system_pipe(ends);
    if (no_pipe) {
        return FAIL(error, "cannot start %s: %s", job->name, strerror(no_pipe));
    }
    (void)fflush(NULL); /* or a call of exit in the child would write the buffers again */
    const pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        _exit(run_child(job, out->arena, ends[1]));
    }
    const int failure = errno;
    close(ends[1]);
    if (child < 0) {
        close(ends[0]);
        return FAIL(error, "cannot start %s: %s", job->name, strerror(failure));
    }
    return collect(job, child, ends[0], out, error);
}
