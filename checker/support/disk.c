#include "support/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/path.h"

#ifdef __linux__
#include <sys/syscall.h>
#endif
#if defined(SYS_openat2) && __has_include(<linux/openat2.h>)
#include <linux/openat2.h>
#define HAVE_OPENAT2 1
#endif

enum {
    PIPE_PIECE = 65536,
    TELLING_BYTES = 8000,
    READ_FLAGS = O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK
};

static int read_sized(Arena *arena, int descriptor, const struct stat *status, size_t limit, Str *bytes) {
    const bool sized = S_ISREG(status->st_mode) && status->st_size > 0;
    if (sized && (size_t)status->st_size > limit) {
        return EFBIG;
    }
    Buf buf = {.arena = arena};
    for (size_t piece = sized ? (size_t)status->st_size : PIPE_PIECE; piece > 0;) {
        const ssize_t size = read(descriptor, buf_reserve(&buf, piece), piece);
        if (size < 0 && errno != EINTR) {
            return errno;
        }
        buf.length += size > 0 ? (size_t)size : 0;
        if (buf.length > limit) {
            return EFBIG;
        }
        piece = size == 0 ? 0 : sized ? (size_t)status->st_size - buf.length : PIPE_PIECE;
    }
    *bytes = buf_str(&buf);
    return 0;
}

int disk_read_all(Arena *arena, int descriptor, size_t limit, Str *bytes) {
    struct stat status;
    return fstat(descriptor, &status) != 0 ? errno : read_sized(arena, descriptor, &status, limit, bytes);
}

int disk_write_all(int descriptor, Str bytes) {
    while (bytes.length) {
        const ssize_t size = write(descriptor, bytes.data, bytes.length);
        if (size < 0 && errno != EINTR) {
            return errno;
        }
        bytes = str_skip(bytes, size > 0 ? (size_t)size : 0);
    }
    return 0;
}

bool disk_read_named(Arena *arena, const char *name, size_t limit, Str *bytes, Error *error) {
    const bool is_input = strcmp(name, "-") == 0;
    const int descriptor = is_input ? STDIN_FILENO : open(name, O_RDONLY | O_CLOEXEC);
    const int failure = descriptor < 0 ? errno : disk_read_all(arena, descriptor, limit, bytes);
    if (descriptor >= 0 && !is_input) {
        close(descriptor);
    }
    if (failure == EFBIG) {
        return FAIL(error, "%s: larger than the limit of %zu MiB", name, limit >> 20U);
    }
    return !failure || FAIL(error, "cannot read %s: %s", name, strerror(failure));
}

static void close_keeping_errno(int descriptor) {
    const int failure = errno;
    close(descriptor);
    errno = failure;
}

int disk_open_parent(int root, Str path) {
    if (!path_is_safe(path)) {
        errno = EINVAL;
        return -1;
    }
    int folder = fcntl(root, F_DUPFD_CLOEXEC, 0);
    Str rest = path_folder(path);
    for (Str piece; folder >= 0 && str_next(&rest, '/', &piece);) {
        char name[NAME_MAX + 2] = {0};
        memcpy(name, piece.data, piece.length < sizeof name ? piece.length : sizeof name - 1);
        const int inner = openat(folder, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
        close_keeping_errno(folder);
        folder = inner;
    }
    return folder;
}

static int open_beneath(int root, Str path) {
#ifdef HAVE_OPENAT2
    /* One call where the kernel has it; old kernels and some sandboxes do not. */
    const struct open_how how = {.flags = READ_FLAGS, .resolve = RESOLVE_BENEATH | RESOLVE_NO_SYMLINKS};
    const long opened = syscall(SYS_openat2, root, path.data, &how, sizeof how);
    if (opened >= 0 || errno == ENOENT) {
        return (int)opened;
    }
#endif
    const int folder = disk_open_parent(root, path);
    if (folder < 0) {
        return -1;
    }
    const int descriptor = openat(folder, path_name(path).data, READ_FLAGS);
    close_keeping_errno(folder);
    return descriptor;
}

bool bytes_are_binary(Str bytes) {
    const Str start = str_slice(bytes, 0, TELLING_BYTES);
    const bool is_utf16 = str_starts(start, STR("\xFF\xFE")) || str_starts(start, STR("\xFE\xFF"));
    return start.length && !is_utf16 && memchr(start.data, '\0', start.length);
}

static bool starts_as_binary(int descriptor) {
    char start[TELLING_BYTES];
    const ssize_t length = pread(descriptor, start, sizeof start, 0);
    return length > 0 && bytes_are_binary((Str){start, (size_t)length});
}

static int read_regular(Arena *arena, int descriptor, size_t limit, bool wants_text, Str *bytes) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return errno;
    }
    if (!S_ISREG(status.st_mode)) {
        return EINVAL;
    }
    return wants_text && starts_as_binary(descriptor) ? EILSEQ
                                                      : read_sized(arena, descriptor, &status, limit, bytes);
}

static int read_beneath(Arena *arena, int root, Str path, size_t limit, bool wants_text, Str *bytes) {
    const int descriptor = open_beneath(root, path);
    if (descriptor < 0) {
        return errno;
    }
    const int failure = read_regular(arena, descriptor, limit, wants_text, bytes);
    close(descriptor);
    return failure;
}

int disk_read_beneath(Arena *arena, int root, Str path, size_t limit, Str *bytes) {
    return read_beneath(arena, root, path, limit, false, bytes);
}

int disk_read_text_beneath(Arena *arena, int root, Str path, size_t limit, Str *bytes) {
    return read_beneath(arena, root, path, limit, true, bytes);
}

Str disk_read_link(Arena *arena, int root, Str path) {
    const int folder = disk_open_parent(root, path);
    if (folder < 0) {
        return STR_NONE;
    }
    char target[PATH_MAX];
    const ssize_t length = readlinkat(folder, path_name(path).data, target, sizeof target);
    close(folder);
    return length < 0 ? STR_NONE : str_copy(arena, (Str){target, (size_t)length});
}

/* -1 for what is not a regular file. */
static off_t regular_size(int descriptor) {
    struct stat status;
    return descriptor >= 0 && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size
                                                                                         : -1;
}

static bool have_same_bytes(int first, int second) {
    char pieces[2][PIPE_PIECE];
    const off_t size = regular_size(first);
    if (size < 0 || size != regular_size(second)) {
        return false;
    }
    for (off_t done = 0; done < size;) {
        const ssize_t length = pread(first, pieces[0], PIPE_PIECE, done);
        if (length <= 0 || pread(second, pieces[1], (size_t)length, done) != length ||
            memcmp(pieces[0], pieces[1], (size_t)length) != 0) {
            return false;
        }
        done += length;
    }
    return true;
}

bool disk_same_bytes(int first_root, int second_root, Str path) {
    const int files[] = {open_beneath(first_root, path), open_beneath(second_root, path)};
    const bool are_equal = have_same_bytes(files[0], files[1]);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        if (files[i] >= 0) {
            close(files[i]);
        }
    }
    return are_equal;
}
