#include "source/git.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>

#include "support/path.h"
#include "support/pool.h"
#include "support/text.h"

enum { MOST_ARGUMENTS = 24, ANSWER_ROOM = 1024 * 1024 };

static const char DEEPEN[] =
    "This clone is shallow: deepen it with `git fetch --unshallow`, or check out with "
    "`fetch-depth: 0` (GitHub) or `GIT_DEPTH: 0` (GitLab).";

bool git_start(GitCall *call, const char *folder, const char *const *arguments, Error *error) {
    const char *all[MOST_ARGUMENTS] = {"git", "--no-optional-locks", "-C", folder};
    for (size_t from = 0, to = 4; arguments[from] && to + 1 < MOST_ARGUMENTS;) {
        all[to++] = arguments[from++];
    }
    call->command = strcmp(arguments[0], "-c") == 0 ? arguments[2] : arguments[0];
    call->running = process_start(&call->process, all, error);
#ifdef F_SETPIPE_SZ
    // With room for its whole answer, git need not wait while the caller does something else.
    if (call->running) {
        fcntl(call->process.output, F_SETPIPE_SZ, ANSWER_ROOM);
    }
#endif
    return call->running;
}

static void collect(void *buf, Str piece) {
    buf_add(buf, piece);
}

static Str printable_lines(Arena *arena, Str text) {
    Buf lines = {.arena = arena};
    for (Str line; str_next(&text, '\n', &line);) {
        // The bar keeps a line from reading as a CI runner's command.
        if (str_trim(line).length) {
            buf_text(&lines, lines.length ? "\n  | " : "");
            buf_add(&lines, text_printable(arena, str_trim(line)));
        }
    }
    return str_copy(arena, buf_str(&lines));
}

static bool finish(GitCall *call, Arena *arena, Str input, ProcessSink *sink, void *context, Error *error) {
    Buf errors = {.arena = arena};
    call->running = false;
    return process_finish(&call->process, input, sink, context, &errors) == 0 ||
           FAIL(error, "git %s failed: %s", call->command, printable_lines(arena, buf_str(&errors)).data);
}

bool git_finish(GitCall *call, Arena *arena, Str *output, Error *error) {
    Buf buf = {.arena = arena};
    const bool worked = finish(call, arena, STR_NONE, collect, &buf, error);
    *output = buf_str(&buf);
    return worked;
}

bool git_ask(Arena *arena, const char *folder, const char *const *arguments, Str input, Str *output,
             Error *error) {
    GitCall call;
    Buf buf = {.arena = arena};
    const bool worked =
        git_start(&call, folder, arguments, error) && finish(&call, arena, input, collect, &buf, error);
    *output = buf_str(&buf);
    return worked;
}

bool git_finish_records(GitCall *call, Arena *arena, GitListing listing, GitRecords *records, Error *error) {
    Str output;
    return git_finish(call, arena, &output, error) &&
           git_parse_records(arena, listing, output, records, error);
}

void git_abandon(GitCall *call) {
    if (call->running) {
        process_abandon(&call->process);
        call->running = false;
    }
}

static Str without_break(Arena *arena, Str line) {
    return str_copy(arena, str_slice(line, 0, line.length - str_ends(line, STR("\n"))));
}

bool git_line(Arena *arena, const char *folder, const char *const *arguments, Str *line, Error *error) {
    const bool worked = git_ask(arena, folder, arguments, STR_NONE, line, error);
    *line = without_break(arena, *line);
    return worked;
}

/* Later commands run at the top, from where a relative path would lead elsewhere. */
static void make_variables_absolute(void) {
    static const char *const NAMES[] = {"GIT_DIR", "GIT_WORK_TREE"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        char path[PATH_MAX];
        const char *value = getenv(NAMES[i]);
        if (value && value[0] != '/' && realpath(value, path)) {
            setenv(NAMES[i], path, 1);
        }
    }
}

/* The top is asked for as a chain of "../", because its name might hold a line break. */
bool git_locate(Arena *arena, Repository *repository, Error *error) {
    Error failure = {0};
    Str output;
    const bool has_head = git_line(arena, ".",
                                   GIT_ARGUMENTS("rev-parse", "--is-inside-work-tree", "--show-cdup",
                                                 "--show-prefix", "--verify", "--quiet", "HEAD"),
                                   &output, &failure);
    Str inside = STR_NONE;
    str_next(&output, '\n', &inside);
    if (!str_is(inside, "true") && !str_is(inside, "false")) {
        // git names this setting, in any language, when it refuses a repository of another owner.
        const bool is_repository = strstr(failure.message, "safe.directory");
        return FAIL(error, "%s%s", failure.message,
                    is_repository ? ""
                                  : "\nOutside a git repository, compare two folders with --from and --to.");
    }
    *repository = (Repository){.root = ".", .has_work_tree = str_is(inside, "true"), .prefix = STR("")};
    if (has_head) {
        const size_t last_line = str_find_last(output, '\n') + 1;
        repository->head = output.data + last_line;
        output.length = last_line ? last_line - 1 : 0;
    }
    Str up;
    if (repository->has_work_tree && str_next(&output, '\n', &up) && up.length) {
        make_variables_absolute();
        repository->root = str_copy(arena, up).data;
        repository->prefix = str_slice(output, 0, output.length - 1);
    }
    return true;
}

static const char *advice_if_shallow(Arena *arena, const Repository *repository) {
    Error ignored = {0};
    Str answer;
    git_line(arena, repository->root, GIT_ARGUMENTS("rev-parse", "--is-shallow-repository"), &answer,
             &ignored);
    return str_is(answer, "true") ? str_format(arena, "\n%s", DEEPEN).data : "";
}

const char *git_commit(Arena *arena, const Repository *repository, const char *revision, Error *error) {
    Error ignored = {0};
    Str commit;
    // All that follows ":/" is a pattern for a commit's message.
    const Str wanted =
        str_format(arena, "%s%s", revision, strncmp(revision, ":/", 2) == 0 ? "" : "^{commit}");
    if (revision[0] == '-' ||
        !git_line(arena, repository->root, GIT_ARGUMENTS("rev-parse", "--verify", "--quiet", wanted.data),
                  &commit, &ignored)) {
        error_set(error, "git knows no commit '%s'%s", text_printable(arena, str_from(revision)).data,
                  advice_if_shallow(arena, repository));
        return NULL;
    }
    return commit.data;
}

const char *git_merge_base(Arena *arena, const Repository *repository, const char *base, const char *head,
                           Error *error) {
    Error ignored = {0};
    Str commit;
    if (!git_line(arena, repository->root, GIT_ARGUMENTS("merge-base", base, head), &commit, &ignored)) {
        error_set(error, "%.12s and %.12s have no merge base%s", base, head,
                  advice_if_shallow(arena, repository));
        return NULL;
    }
    return commit.data;
}

static Str object_lines(Arena *arena, SourceFile *const *files, size_t count) {
    Buf names = {.arena = arena};
    for (size_t i = 0; i < count; i++) {
        buf_add(&names, files[i]->object);
        buf_char(&names, '\n');
    }
    return buf_str(&names);
}

typedef struct BlobJob {
    const char *repository;
    const SourceFiles *files;
    size_t shares;
} BlobJob;

static bool read_share(void *context, size_t share, Worker *worker) {
    const BlobJob *job = context;
    const size_t first = job->files->count * share / job->shares;
    const size_t end = job->files->count * (share + 1) / job->shares;
    BatchReader reader = {.arena = &worker->arena, .files = job->files->items + first, .count = end - first};
    const Str names = object_lines(&worker->scratch, reader.files, reader.count);
    GitCall call;
    if (!git_start(&call, job->repository, GIT_ARGUMENTS("cat-file", "--batch", "--buffer"),
                   &worker->error) ||
        !finish(&call, &worker->scratch, names, batch_reader_feed, &reader, &worker->error)) {
        return false;
    }
    return true;
}

bool git_read_blobs(ChangeSet *set, const SourceFiles *files, Error *error) {
    enum { BLOBS_WORTH_A_PROCESS = 200 };
    const size_t useful = (files->count + BLOBS_WORTH_A_PROCESS - 1) / BLOBS_WORTH_A_PROCESS;
    BlobJob job = {set->repository, files, useful < set->jobs ? useful : set->jobs};
    if (files->count && !pool_run(set->arena, job.shares, job.shares, read_share, &job, error)) {
        return false;
    }
    VEC_EACH (file, files) {
        if ((*file)->loaded) {
            continue;
        }
        if (path_is_yaml((*file)->path)) {
            return FAIL(error, "git has no content for %s", text_printable(set->arena, (*file)->path).data);
        }
        (*file)->loaded = true;
        (*file)->problem = STR("its content is not in the repository");
    }
    return true;
}

const size_t *git_blob_sizes(Arena *arena, const char *folder, const SourceFiles *files) {
    size_t *sizes = ARENA_ARRAY(arena, size_t, files->count);
    Str output = STR_NONE;
    if (files->count) {
        git_ask(arena, folder, GIT_ARGUMENTS("cat-file", "--batch-check=%(objectsize)", "--buffer"),
                object_lines(arena, files->items, files->count), &output, &(Error){0});
    }
    for (size_t i = 0; i < files->count; i++) {
        Str line = STR("");
        str_next(&output, '\n', &line);
        char *end = NULL;
        const unsigned long long size = strtoull(line.data, &end, 10);
        sizes[i] = line.length && end == line.data + line.length ? (size_t)size : SIZE_MAX;
    }
    return sizes;
}
