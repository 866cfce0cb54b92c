/* A change as two snapshots of files, whether it came from git, a diff or two folders. */
#ifndef KNOCKON_SOURCE_SOURCE_H
#define KNOCKON_SOURCE_SOURCE_H

#include "support/error.h"

typedef enum Revision { BASE, HEAD, REVISIONS } Revision;

typedef enum FileKind { FILE_REGULAR, FILE_SYMLINK, FILE_SUBMODULE } FileKind;

/* One version of a file. A file that the change leaves alone is one object in both snapshots. */
typedef struct SourceFile {
    Str path; /* NUL-terminated */
    FileKind kind;
    bool in[REVISIONS];
    bool on_disk;  /* it can be read from the folder of its revision */
    bool unstaged; /* the work tree differs from this version, which is the index's */
    bool loaded;
    bool past_limit;
    Str object;                     /* git's name for the content, where known */
    Str bytes;                      /* once loaded without a problem */
    Str problem;                    /* why it could not be loaded */
    struct SourceFile *counterpart; /* the version in the other snapshot, perhaps moved; itself if shared */
} SourceFile;

typedef VEC(SourceFile *) SourceFiles;

static inline bool source_is_shared(const SourceFile *file) {
    return file->in[BASE] && file->in[HEAD];
}

typedef enum ChangeKind {
    CHANGE_WORK_TREE,
    CHANGE_STAGED,
    CHANGE_REVISIONS,
    CHANGE_DIFF,
    CHANGE_FOLDERS,
    CHANGE_ALL,
} ChangeKind;

typedef struct ChangeSpec {
    ChangeKind kind;
    const char *base, *head; /* revisions or folders; NULL for the default */
    const char *diff;
    bool for_writing; /* the head's bytes must be those on disk */
    size_t jobs;
} ChangeSpec;

typedef struct ChangeSet {
    Arena *arena;
    size_t jobs;
    const char *repository;       /* where git runs; NULL for folders */
    Str prefix;                   /* the current folder within the head */
    int folders[REVISIONS];       /* open folders, or -1 */
    SourceFiles files[REVISIONS]; /* by path */
    bool is_irrelevant;           /* it touches no YAML and removes nothing, so no file was listed */
    bool is_audit;                /* there is no change, only the head */
} ChangeSet;

/* Lists both snapshots and pairs moved files. The arena owns everything but the open folders, so call
 * source_close even after a failure. */
bool source_open(ChangeSet *set, Arena *arena, const ChangeSpec *spec, Error *error);
void source_close(ChangeSet *set);

SourceFile *source_find(const SourceFiles *files, Str path);

/* Loads those files that are not loaded yet. It fails when git does; a file that cannot be read gets a
 * `problem`. With `leave_disk`, files on disk wait for source_read, so that threads can share the work. */
bool source_load(ChangeSet *set, const SourceFiles *files, bool leave_disk, Error *error);

/* Loads one file that is on disk. Threads may call it for different files. */
void source_read(const ChangeSet *set, Arena *arena, SourceFile *file);

/* For the kinds of change to build on. */
SourceFile *source_new_file(Arena *arena, Str path, FileKind kind);
void source_sort(SourceFiles *files);
void source_refuse_size(Arena *arena, SourceFile *file);

#endif
