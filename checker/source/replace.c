#include "source/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "support/disk.h"
#include "support/limits.h"
#include "support/path.h"
#include "support/text.h"

static const int ENDING_SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};

/* One file's way from old to new. The names are within its folder. */
typedef struct Swap {
    const Replacement *replacement;
    const char *name, *fresh, *backup;
    bool replaced;
} Swap;

typedef struct Transaction {
    Arena *arena;
    int root;
    Swap *swaps;
    size_t count;
    Error *error;
} Transaction;

/* Each step gives 0 or an errno value. ESTALE stands for "changed since it was read". */
typedef int SwapStep(const Transaction *transaction, Swap *swap, int folder);

static int check_unchanged(const Transaction *transaction, const Swap *swap) {
    Arena scratch = {0};
    Str bytes = STR_NONE;
    const int failure =
        disk_read_beneath(&scratch, transaction->root, swap->replacement->path, LIMIT_FILE_BYTES, &bytes);
    const bool same = str_equal(bytes, swap->replacement->old_bytes);
    arena_free(&scratch);
    return failure ? failure : same ? 0 : ESTALE;
}

static int write_beside(int folder, const char *name, Str bytes, const struct stat *like) {
    const int file = openat(folder, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0) {
        return errno;
    }
    int failure = disk_write_all(file, bytes);
    /* Only a privileged user can give a file away. Others keep at least its group, if they are in it. */
    if (!failure && fchown(file, like->st_uid, like->st_gid) != 0 &&
        fchown(file, (uid_t)-1, like->st_gid) != 0 && errno != EPERM && errno != EINVAL) {
        failure = errno;
    }
    if (!failure && (fchmod(file, like->st_mode & 07777U) != 0 || fsync(file) != 0)) {
        failure = errno;
    }
    return close(file) != 0 && !failure ? errno : failure;
}

/* The backup exists before anything is replaced, so that restoring needs no free space. */
static int prepare(const Transaction *transaction, Swap *swap, int folder) {
    struct stat status;
    int failure = check_unchanged(transaction, swap);
    if (failure || fstatat(folder, swap->name, &status, AT_SYMLINK_NOFOLLOW) != 0) {
        return failure ? failure : errno;
    }
    failure = write_beside(folder, swap->fresh, swap->replacement->new_bytes, &status);
    if (!failure && linkat(folder, swap->name, folder, swap->backup, 0) != 0) {
        failure = write_beside(folder, swap->backup, swap->replacement->old_bytes, &status);
    }
    return failure;
}

static int commit(const Transaction *transaction, Swap *swap, int folder) {
    const int failure = check_unchanged(transaction, swap);
    if (failure) {
        return failure;
    }
    swap->replaced = renameat(folder, swap->fresh, folder, swap->name) == 0;
    return swap->replaced ? 0 : errno;
}

static bool was_interrupted(void) {
    sigset_t pending;
    sigpending(&pending);
    for (size_t i = 0; i < COUNT_OF(ENDING_SIGNALS); i++) {
        struct sigaction action;
        if (sigismember(&pending, ENDING_SIGNALS[i]) == 1 &&
            sigaction(ENDING_SIGNALS[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            return true;
        }
    }
    return false;
}

static const char *explain(int failure) {
    return failure == ESTALE   ? "it changed since it was read"
           : failure == ENOENT ? "it is not in the work tree; a sparse checkout must include it"
                               : strerror(failure);
}

static bool run_step(const Transaction *transaction, SwapStep *step) {
    for (size_t i = 0; i < transaction->count; i++) {
        Swap *swap = &transaction->swaps[i];
        const int folder = disk_open_parent(transaction->root, swap->replacement->path);
        int failure = folder < 0 ? errno : step(transaction, swap, folder);
        if (folder >= 0) {
            close(folder);
        }
        failure = !failure && was_interrupted() ? EINTR : failure;
        if (failure) {
            return FAIL(transaction->error, "cannot write %s: %s",
                        text_printable(transaction->arena, swap->replacement->path).data, explain(failure));
        }
    }
    return true;
}

/* Removes the spare files, after putting the old ones back if `restore`. Lists what it could not. */
static void clean_up(const Transaction *transaction, bool restore, Buf *stranded) {
    for (size_t i = 0; i < transaction->count; i++) {
        const Swap *swap = &transaction->swaps[i];
        const int folder = disk_open_parent(transaction->root, swap->replacement->path);
        if (restore && swap->replaced &&
            (folder < 0 || renameat(folder, swap->backup, folder, swap->name) != 0)) {
            buf_format(stranded, "\n%s could not be restored; its old content is beside it in %s",
                       text_printable(transaction->arena, swap->replacement->path).data, swap->backup);
        } else if (folder >= 0) {
            unlinkat(folder, swap->backup, 0);
            unlinkat(folder, swap->fresh, 0);
        }
        if (folder >= 0) {
            close(folder);
        }
    }
}

/* Containers repeat process ids, so the time keeps these names apart from what a killed run left behind. */
static Swap *plan_swaps(Arena *arena, const Replacement *replacements, size_t count) {
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    const Str stem =
        str_format(arena, ".knockon-%ld-%lld.%09ld", (long)getpid(), (long long)now.tv_sec, now.tv_nsec);
    Swap *swaps = ARENA_ARRAY(arena, Swap, count);
    for (size_t i = 0; i < count; i++) {
        swaps[i] = (Swap){&replacements[i], path_name(replacements[i].path).data,
                          str_format(arena, "%s-%zu.new", stem.data, i).data,
                          str_format(arena, "%s-%zu.old", stem.data, i).data, false};
    }
    return swaps;
}

bool replace_files(Arena *arena, int root, const Replacement *replacements, size_t count, Error *error) {
    Error failure = {0};
    const Transaction transaction = {arena, root, plan_swaps(arena, replacements, count), count, &failure};
    sigset_t ending;
    sigset_t before;
    sigemptyset(&ending);
    for (size_t i = 0; i < COUNT_OF(ENDING_SIGNALS); i++) {
        sigaddset(&ending, ENDING_SIGNALS[i]);
    }
    pthread_sigmask(SIG_BLOCK, &ending, &before);
    const bool worked = run_step(&transaction, prepare) && run_step(&transaction, commit);
    Buf stranded = {.arena = arena};
    clean_up(&transaction, !worked, &stranded);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return worked ||
           FAIL(error, "%s%s", failure.message, stranded.length ? stranded.data : "; no file was changed");
}
