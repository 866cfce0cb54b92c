#include "source/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/file.h>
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
    const DiskChange *change;
    Swap *swaps; /* by replacement */
    size_t moves_made;
    StrList made_folders;
    Error *error;
} Transaction;

/* Each step gives 0 or an errno value. ESTALE stands for "changed since it was read". */
typedef int SwapStep(const Transaction *transaction, Swap *swap, int folder);

static int check_unchanged(const Transaction *transaction, const Swap *swap) {
    if (swap->replacement->is_deletion && !swap->replacement->old_bytes.data) {
        return 0;
    }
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
    if (swap->replacement->is_deletion) {
        return 0;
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
    swap->replaced = swap->replacement->is_deletion ? renameat(folder, swap->name, folder, swap->backup) == 0
                                                    : renameat(folder, swap->fresh, folder, swap->name) == 0;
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
    return failure == ESTALE   ? "it has other content than was checked: it was saved meanwhile, or git is "
                                 "told to overlook its edits (skip-worktree, assume-unchanged)"
           : failure == ENOENT ? "it is not in the work tree; a sparse checkout must include it"
                               : strerror(failure);
}

static bool step_worked(const Transaction *transaction, const char *verb, Str path, int failure) {
    failure = !failure && was_interrupted() ? EINTR : failure;
    return !failure || FAIL(transaction->error, "cannot %s %s: %s", verb,
                            text_printable(transaction->arena, path).data, explain(failure));
}

static void close_folder(int folder) {
    if (folder >= 0) {
        close(folder);
    }
}

static bool run_step(const Transaction *transaction, SwapStep *step) {
    for (size_t i = 0; i < transaction->change->replacements.count; i++) {
        Swap *swap = &transaction->swaps[i];
        const Replacement *replacement = swap->replacement;
        const int folder = disk_open_parent(transaction->root, replacement->path);
        const int failure = folder < 0 ? errno : step(transaction, swap, folder);
        close_folder(folder);
        if (!step_worked(transaction, replacement->is_deletion ? "delete" : "write", replacement->path,
                         failure)) {
            return false;
        }
    }
    return true;
}

static int make_folder(Transaction *transaction, Str path) {
    const int parent = disk_open_parent(transaction->root, path);
    const int failure = parent < 0 || mkdirat(parent, path_name(path).data, 0777) != 0 ? errno : 0;
    close_folder(parent);
    if (!failure) {
        VEC_PUSH(transaction->arena, &transaction->made_folders, path);
    }
    return failure == EEXIST ? 0 : failure;
}

static int make_folders_above(Transaction *transaction, Str path) {
    int failure = 0;
    for (size_t end = 0; end < path.length && !failure; end++) {
        if (path.data[end] == '/') {
            failure = make_folder(transaction, str_copy(transaction->arena, str_slice(path, 0, end)));
        }
    }
    return failure;
}

static int rename_without_replacing(int root, Str from, Str to) {
    const int source = disk_open_parent(root, from);
    const int target = source < 0 ? -1 : disk_open_parent(root, to);
    struct stat status;
    int failure = target < 0 ? errno : 0;
    if (!failure && fstatat(target, path_name(to).data, &status, AT_SYMLINK_NOFOLLOW) == 0) {
        failure = EEXIST;
    }
    if (!failure && renameat(source, path_name(from).data, target, path_name(to).data) != 0) {
        failure = errno;
    }
    close_folder(source);
    close_folder(target);
    return failure;
}

static bool make_moves(Transaction *transaction) {
    VEC_EACH (move, &transaction->change->moves) {
        int failure = make_folders_above(transaction, move->to);
        failure = failure ? failure : rename_without_replacing(transaction->root, move->from, move->to);
        transaction->moves_made += !failure;
        const Str both = str_format(transaction->arena, "%s to %s", move->from.data, move->to.data);
        if (!step_worked(transaction, "move", both, failure)) {
            return false;
        }
    }
    return true;
}

static bool remove_empty_folder(const Transaction *transaction, Str path) {
    const Str terminated = str_copy(transaction->arena, path);
    const int parent = disk_open_parent(transaction->root, terminated);
    const char *name = path_name(terminated).data;
    struct stat folder;
    struct stat current;
    // As git does, it spares the current folder: the user's shell is in it.
    const bool is_removed = parent >= 0 && fstatat(parent, name, &folder, AT_SYMLINK_NOFOLLOW) == 0 &&
                            stat(".", &current) == 0 &&
                            (folder.st_dev != current.st_dev || folder.st_ino != current.st_ino) &&
                            unlinkat(parent, name, AT_REMOVEDIR) == 0;
    close_folder(parent);
    return is_removed;
}

static void undo_moves(Transaction *transaction, Buf *stranded) {
    for (; transaction->moves_made; transaction->moves_made--) {
        const DiskMove *move = &transaction->change->moves.items[transaction->moves_made - 1];
        if (rename_without_replacing(transaction->root, move->to, move->from) != 0) {
            break;
        }
    }
    for (size_t i = 0; i < transaction->moves_made; i++) {
        const DiskMove *move = &transaction->change->moves.items[i];
        buf_format(stranded, "\n%s could not be moved back from %s",
                   text_printable(transaction->arena, move->from).data,
                   text_printable(transaction->arena, move->to).data);
    }
    for (size_t i = transaction->made_folders.count; i > 0; i--) {
        remove_empty_folder(transaction, transaction->made_folders.items[i - 1]);
    }
}

/* Where the moves have taken a path, from the one numbered `first`. */
static Str path_now(const Transaction *transaction, Str path, size_t first) {
    for (size_t i = first; i < transaction->moves_made; i++) {
        const DiskMove *move = &transaction->change->moves.items[i];
        if (path_lies_in(path, move->from)) {
            path = str_concat(transaction->arena, move->to, str_skip(path, move->from.length));
        }
    }
    return path;
}

/* A backup moves with its folder, but not with its file. */
static Str backup_path(const Transaction *transaction, const Swap *swap) {
    return path_now(
        transaction,
        path_join(transaction->arena, path_folder(swap->replacement->path), str_from(swap->backup)), 0);
}

/* Removes the spare files, after putting the old ones back if `restore`. Lists what it could not. */
static void clean_up(const Transaction *transaction, bool restore, Buf *stranded) {
    for (size_t i = 0; i < transaction->change->replacements.count; i++) {
        const Swap *swap = &transaction->swaps[i];
        const Str backup = backup_path(transaction, swap);
        const int folder = disk_open_parent(transaction->root, backup);
        if (restore && swap->replaced &&
            (folder < 0 || renameat(folder, swap->backup, folder, swap->name) != 0)) {
            buf_format(stranded, "\n%s could not be restored; its old content is beside it in %s",
                       text_printable(transaction->arena, path_join(transaction->arena, path_folder(backup),
                                                                    str_from(swap->name)))
                           .data,
                       swap->backup);
        } else if (folder >= 0) {
            unlinkat(folder, swap->backup, 0);
            unlinkat(folder, swap->fresh, 0);
        }
        close_folder(folder);
    }
}

static void remove_empty_folders_above(const Transaction *transaction, Str path) {
    Str folder = path_folder(path);
    while (folder.length && remove_empty_folder(transaction, folder)) {
        folder = path_folder(folder);
    }
}

static void remove_emptied_folders(const Transaction *transaction) {
    for (size_t i = 0; i < transaction->change->replacements.count; i++) {
        if (transaction->swaps[i].replacement->is_deletion) {
            remove_empty_folders_above(transaction, backup_path(transaction, &transaction->swaps[i]));
        }
    }
    for (size_t i = 0; i < transaction->moves_made; i++) {
        remove_empty_folders_above(transaction,
                                   path_now(transaction, transaction->change->moves.items[i].from, i + 1));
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

bool change_disk(Arena *arena, int root, const DiskChange *change, Error *error) {
    Error failure = {0};
    Transaction transaction = {.arena = arena,
                               .root = root,
                               .change = change,
                               .swaps =
                                   plan_swaps(arena, change->replacements.items, change->replacements.count),
                               .error = &failure};
    sigset_t ending;
    sigset_t before;
    sigemptyset(&ending);
    for (size_t i = 0; i < COUNT_OF(ENDING_SIGNALS); i++) {
        sigaddset(&ending, ENDING_SIGNALS[i]);
    }
    // Two runs could each find a file unchanged, and then undo each other. Not every file system has locks.
    flock(root, LOCK_EX);
    pthread_sigmask(SIG_BLOCK, &ending, &before);
    const bool worked =
        run_step(&transaction, prepare) && run_step(&transaction, commit) && make_moves(&transaction);
    Buf stranded = {.arena = arena};
    if (!worked) {
        undo_moves(&transaction, &stranded);
    }
    clean_up(&transaction, !worked, &stranded);
    if (worked) {
        remove_emptied_folders(&transaction);
    }
    flock(root, LOCK_UN);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return worked ||
           FAIL(error, "%s%s", failure.message, stranded.length ? stranded.data : "; no file was changed");
}
