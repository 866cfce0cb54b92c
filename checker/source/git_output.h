/* Parsers for what git's plumbing prints with -z. Results borrow from the output. */
#ifndef KNOCKON_SOURCE_GIT_OUTPUT_H
#define KNOCKON_SOURCE_GIT_OUTPUT_H

#include "source/change.h"

/* One version of a path. `object` is absent when git has not hashed it. */
typedef struct GitVersion {
    bool exists;
    FileKind kind;
    Str object;
} GitVersion;

typedef struct GitRecord {
    Str path;
    GitVersion old, new; /* a listing has only `new` */
    char tag;            /* of ls-files -v, or the status letter of a raw diff */
    bool unmerged;
} GitRecord;

typedef VEC(GitRecord) GitRecords;

typedef enum GitListing {
    GIT_TREE,     /* ls-tree -r */
    GIT_INDEX,    /* ls-files -s -v */
    GIT_RAW_DIFF, /* diff-index --raw --no-renames */
    GIT_NAMES,    /* ls-files, diff --name-only */
} GitListing;

/* Fails on a malformed record or a path that would leave the repository. */
bool git_parse_records(Arena *arena, GitListing listing, Str output, GitRecords *records, Error *error);

FileKind git_kind_of_mode(Str mode);
SourceFile *git_new_file(Arena *arena, Str path, const GitVersion *version);

/* Takes the output of cat-file --batch, in pieces of any size, into `files`. Start with the first three
 * fields set. It is whole when `done` equals `count`. A file that git lacks is not loaded. */
typedef struct BatchReader {
    Arena *arena;
    SourceFile *const *files;
    size_t count, done;
    char header[160];
    size_t header_length;
    bool in_body, failed;
    char *body; /* NULL while a blob past the size limit goes by */
    size_t size, received;
} BatchReader;

void batch_reader_feed(void *reader, Str piece);

#endif
