/* What Linux and macOS do in different ways. Functions that return int give 0 or an errno value. */
#ifndef KNOCKON_SUPPORT_SYSTEM_H
#define KNOCKON_SUPPORT_SYSTEM_H

#include <pthread.h>
#include <spawn.h>

#include "support/str.h"

/* A pipe that no child of system_spawn inherits, whichever thread starts it. */
int system_pipe(int ends[2]);

/* Starts `arguments[0]`, which is looked up on PATH, in this process's environment. */
int system_spawn(pid_t *child, const char *const *arguments, const posix_spawn_file_actions_t *actions);

/* Starts a thread whose stack is as large as a main thread's. */
int system_thread(pthread_t *thread, void *(*run)(void *), void *argument);

/* The cores that this process may use. */
size_t system_cores(void);

/* The address space that this process may use, as `ulimit -v` sets it. SIZE_MAX without a limit. */
size_t system_address_space(void);

/* The folder of the running program, with symbolic links resolved. Absent when the system does not say. */
Str system_program_folder(Arena *arena);

#endif
