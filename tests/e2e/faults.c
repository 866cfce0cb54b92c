/* Preloaded into knockon to make one of the calls that change files go wrong.
 *
 * FAULT_AT is the number of that call, from 1. FAULT says what happens there: "error N" fails it with that
 * errno, "errors N" also fails every later call, "signal N" raises that signal, and "append FILE" adds a line
 * to the file as an editor might. FAULT_LOG, if set, gets each call's name. FAULT_NO_LINKS refuses hard
 * links. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static void append_line(const char *name, const char *line) {
    FILE *file = fopen(name, "a");
    if (!file || fprintf(file, "%s\n", line) < 0 || fclose(file) != 0) {
        abort();
    }
}

static const char *setting(const char *name) {
    const char *value = getenv(name);
    return value ? value : "";
}

static bool is_fault(const char *word) {
    return strncmp(setting("FAULT"), word, strlen(word)) == 0;
}

static bool fails(const char *call) {
    static long calls;
    if (strcmp(program_invocation_short_name, "git") == 0) {
        return false;
    }
    if (*setting("FAULT_LOG")) {
        append_line(setting("FAULT_LOG"), call);
    }
    const long chosen = strtol(setting("FAULT_AT"), NULL, 10);
    const char *space = strchr(setting("FAULT"), ' ');
    if (++calls < chosen || !space || (calls > chosen && !is_fault("errors "))) {
        return false;
    }
    const int number = (int)strtol(space, NULL, 10);
    if (is_fault("signal ")) {
        kill(getpid(), number);
    } else if (is_fault("append ")) {
        append_line(space + 1, "# saved meanwhile");
    }
    errno = number;
    return is_fault("error");
}

/* The parameters have other names in the C library's headers, which are reserved. */
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
int openat(int folder, const char *name, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    const mode_t mode = flags & O_CREAT ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    return flags & O_CREAT && fails("create") ? -1 : (int)syscall(SYS_openat, folder, name, flags, mode);
}

/* Files take half of what is offered, so that a fault can also strike in the middle of one. */
ssize_t write(int file, const void *bytes, size_t size) {
    enum { SMALL = 128 };
    struct stat status;
    if (file <= STDERR_FILENO || fstat(file, &status) != 0 || !S_ISREG(status.st_mode)) {
        return syscall(SYS_write, file, bytes, size);
    }
    return fails("write") ? -1 : syscall(SYS_write, file, bytes, size > SMALL ? size / 2 : size);
}

int fchmod(int file, mode_t mode) {
    return fails("chmod") ? -1 : (int)syscall(SYS_fchmod, file, mode);
}

int fsync(int file) {
    return fails("sync") ? -1 : (int)syscall(SYS_fsync, file);
}

int linkat(int old_folder, const char *old_name, int folder, const char *name, int flags) {
    errno = EPERM;
    return *setting("FAULT_NO_LINKS") ? -1
                                      : (int)syscall(SYS_linkat, old_folder, old_name, folder, name, flags);
}

int mkdirat(int folder, const char *name, mode_t mode) {
    return fails("mkdir") ? -1 : (int)syscall(SYS_mkdirat, folder, name, mode);
}

int renameat(int old_folder, const char *old_name, int folder, const char *name) {
    return fails("rename") ? -1 : (int)syscall(SYS_renameat2, old_folder, old_name, folder, name, 0);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
