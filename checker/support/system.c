#include "support/system.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#else
#include <sched.h>
#include <sys/auxv.h>
#endif

#ifdef __APPLE__
int system_pipe(int ends[2]) {
    return pipe(ends) == 0 ? 0 : errno;
}

/* A pipe cannot be made close-on-exec in one step, and another thread may start a program between two. */
static const short SPAWN_FLAGS = POSIX_SPAWN_CLOEXEC_DEFAULT;
extern char **environ;
#else
int system_pipe(int ends[2]) {
    return pipe2(ends, O_CLOEXEC) == 0 ? 0 : errno;
}

static const short SPAWN_FLAGS = 0;
#endif

int system_spawn(pid_t *child, const char *const *arguments, const posix_spawn_file_actions_t *actions) {
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, SPAWN_FLAGS);
    const int failure =
        posix_spawnp(child, arguments[0], actions, &attributes, (char *const *)arguments, environ);
    posix_spawnattr_destroy(&attributes);
    return failure;
}

/* The limits on nesting count on 8 MiB. musl would give a thread 128 KiB, and macOS 512 KiB. */
int system_thread(pthread_t *thread, void *(*run)(void *), void *argument) {
    enum { STACK_BYTES = 8 << 20 };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    const int failure = pthread_create(thread, &attributes, run, argument);
    pthread_attr_destroy(&attributes);
    return failure;
}

size_t system_address_space(void) {
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < SIZE_MAX ? (size_t)limit.rlim_cur : SIZE_MAX;
}

size_t system_cores(void) {
#ifndef __APPLE__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return (size_t)CPU_COUNT(&allowed);
    }
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

/* A relative name starts where the shell was, which -C may have left. */
static bool resolve_start(const char *started_as, char path[PATH_MAX]) {
    const char *folder = *started_as == '/' ? "" : getenv("PWD");
    char whole[PATH_MAX];
    return folder && snprintf(whole, sizeof whole, "%s/%s", folder, started_as) < PATH_MAX &&
           realpath(whole, path);
}

static bool find_program(char path[PATH_MAX]) {
#ifdef __APPLE__
    char started_as[PATH_MAX];
    uint32_t size = sizeof started_as;
    return _NSGetExecutablePath(started_as, &size) == 0 && resolve_start(started_as, path);
#else
    // A chroot often has no /proc.
    const char *started_as = (const char *)getauxval(AT_EXECFN); // NOLINT(performance-no-int-to-ptr)
    return realpath("/proc/self/exe", path) || (started_as && resolve_start(started_as, path));
#endif
}

Str system_program_folder(Arena *arena) {
    char path[PATH_MAX];
    if (!find_program(path)) {
        return STR_NONE;
    }
    const Str program = str_from(path);
    return str_copy(arena, str_slice(program, 0, str_find_last(program, '/')));
}
