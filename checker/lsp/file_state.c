#include "lsp/file_state.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <time.h>

/* In milliseconds. Some file systems stamp only every other second. */
enum { FINE_STAMP = 50, COARSE_STAMP = 2050 };

FileState file_state(int folder, const char *path) {
    struct timespec now;
    struct stat status;
    clock_gettime(CLOCK_REALTIME, &now);
    if (fstatat(folder, path, &status, AT_SYMLINK_NOFOLLOW) != 0) {
        return (FileState){.hash = 1};
    }
#ifdef __APPLE__
    const struct timespec changed = status.st_ctimespec;
#else
    const struct timespec changed = status.st_ctim;
#endif
    const int64_t state[] = {(int64_t)status.st_ino, status.st_size, changed.tv_sec, changed.tv_nsec};
    const int64_t age = (now.tv_sec - changed.tv_sec) * 1000 + (now.tv_nsec - changed.tv_nsec) / 1000000;
    return (FileState){str_hash((Str){(const char *)state, sizeof state}),
                       age > (changed.tv_nsec ? FINE_STAMP : COARSE_STAMP)};
}
