/* Running git's plumbing. Nothing here writes to a repository. */
#ifndef KNOCKON_SOURCE_GIT_H
#define KNOCKON_SOURCE_GIT_H

#include "source/git_output.h"
#include "support/process.h"

#define GIT_ARGUMENTS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* A command that runs while the caller does something else. */
typedef struct GitCall {
    Process process;
    const char *command;
    bool running;
} GitCall;

/* Starts git in `folder`. Each call that starts must be finished or abandoned. */
bool git_start(GitCall *call, const char *folder, const char *const *arguments, Error *error);
/* Fails, with git's own words, unless it exits with 0. */
bool git_finish(GitCall *call, Arena *arena, Str *output, Error *error);
/* Likewise for a command that reads `input`. */
bool git_ask(Arena *arena, const char *folder, const char *const *arguments, Str input, Str *output,
             Error *error);
bool git_finish_records(GitCall *call, Arena *arena, GitListing listing, GitRecords *records, Error *error);
/* Does nothing when the call is not running. */
void git_abandon(GitCall *call);

/* Runs a command that answers with a line, and gives the line without its break. */
bool git_line(Arena *arena, const char *folder, const char *const *arguments, Str *line, Error *error);

typedef struct Repository {
    const char *root; /* the top of the work tree, or "." without one */
    bool has_work_tree;
    Str prefix;       /* the current folder within it */
    const char *head; /* NULL before the first commit */
} Repository;

/* Finds the repository around the current folder. */
bool git_locate(Arena *arena, Repository *repository, Error *error);

/* Gives the commit that a user's revision names, or NULL. */
const char *git_commit(Arena *arena, const Repository *repository, const char *revision, Error *error);
const char *git_merge_base(Arena *arena, const Repository *repository, const char *base, const char *head,
                           Error *error);

/* Loads files by their objects. A clone may lack large blobs: that is a file's `problem`, and for YAML a
 * failure. */
bool git_read_blobs(ChangeSet *set, const SourceFiles *files, Error *error);
/* The size of each file's object, without reading it; SIZE_MAX where git does not say. */
const size_t *git_blob_sizes(Arena *arena, const char *folder, const SourceFiles *files);

#endif
