/* Child processes, started without a shell. The program must ignore SIGPIPE. */
#ifndef KNOCKON_SUPPORT_PROCESS_H
#define KNOCKON_SUPPORT_PROCESS_H

#include <sys/types.h>

#include "support/error.h"

typedef struct Process {
    pid_t id;
    int input, output, errors;
} Process;

/* Receives the standard output piece by piece. */
typedef void ProcessSink(void *context, Str piece);

/* Looks `arguments[0]` up on PATH. Each process that starts must be finished or abandoned. */
bool process_start(Process *process, const char *const *arguments, Error *error);

/* Feeds it `input`, drains it and waits. Returns its exit status, or -1 after a signal. */
int process_finish(Process *process, Str input, ProcessSink *sink, void *context, Buf *errors);

/* Ends a process whose answer is no longer needed. */
void process_abandon(Process *process);

#endif
