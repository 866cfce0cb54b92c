#include "support/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/system.h"

enum { STREAMS = 3, PIECE_BYTES = 65536 };

static void close_stream(int *descriptor) {
    if (*descriptor >= 0) {
        close(*descriptor);
        *descriptor = -1;
    }
}

static void close_streams(Process *process) {
    close_stream(&process->input);
    close_stream(&process->output);
    close_stream(&process->errors);
}

bool process_start(Process *process, const char *const *arguments, Error *error) {
    int pipes[STREAMS][2] = {{-1, -1}, {-1, -1}, {-1, -1}};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int failure = 0;
    for (int stream = 0; stream < STREAMS && !failure; stream++) {
        failure = system_pipe(pipes[stream]);
        if (!failure) {
            failure = posix_spawn_file_actions_adddup2(&actions, pipes[stream][stream != 0], stream);
        }
    }
    *process = (Process){-1, pipes[0][1], pipes[1][0], pipes[2][0]};
    if (!failure) {
        failure = system_spawn(&process->id, arguments, &actions);
    }
    posix_spawn_file_actions_destroy(&actions);
    for (int stream = 0; stream < STREAMS; stream++) {
        close_stream(&pipes[stream][stream != 0]);
    }
    if (failure) {
        close_streams(process);
        return FAIL(error, "cannot run %s: %s", arguments[0], strerror(failure));
    }
    return true;
}

static int wait_for(Process *process) {
    close_streams(process);
    int status = 0;
    while (waitpid(process->id, &status, 0) < 0) {
        if (errno != EINTR) {
            return -1;
        }
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static Str drain(int *descriptor, char *piece) {
    const ssize_t size = read(*descriptor, piece, PIECE_BYTES);
    if (size == 0 || (size < 0 && errno != EINTR)) {
        close_stream(descriptor);
    }
    return (Str){piece, size > 0 ? (size_t)size : 0};
}

static Str feed(int descriptor, Str input) {
    const ssize_t size = write(descriptor, input.data, input.length);
    if (size < 0) {
        return errno == EAGAIN || errno == EINTR ? input : STR_NONE;
    }
    return str_skip(input, (size_t)size);
}

int process_finish(Process *process, Str input, ProcessSink *sink, void *context, Buf *errors) {
    char piece[PIECE_BYTES];
    fcntl(process->input, F_SETFL, O_NONBLOCK);
    while (process->output >= 0 || process->errors >= 0) {
        if (input.length == 0) {
            close_stream(&process->input);
        }
        struct pollfd ready[STREAMS] = {
            {process->input, POLLOUT, 0}, {process->output, POLLIN, 0}, {process->errors, POLLIN, 0}};
        if (poll(ready, STREAMS, -1) < 0 && errno != EINTR) {
            break;
        }
        if (ready[0].revents) {
            input = feed(process->input, input);
        }
        if (ready[1].revents) {
            sink(context, drain(&process->output, piece));
        }
        if (ready[2].revents) {
            buf_add(errors, drain(&process->errors, piece));
        }
    }
    return wait_for(process);
}

void process_abandon(Process *process) {
    kill(process->id, SIGTERM);
    wait_for(process);
}
