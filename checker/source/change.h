/* A change as two snapshots of files, whether it came from git, a diff or two folders. */
#ifndef KNOCKON_SOURCE_CHANGE_H
#define KNOCKON_SOURCE_CHANGE_H

#include "intent/intent.h"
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
    bool is_verbatim;               /* it moved, and is known to have the bytes of its counterpart */
    Str object;                     /* git's name for the content, where known */
    Str bytes;                      /* once loaded without a problem */
    Str problem;                    /* why it could not be loaded */
    Str link_target;                /* of a symbolic link, once it is known */
    struct CachedFile *cached;      /* NULL unless a long-running process keeps what was read from it */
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

/* What is known of the rules before they are loaded: enough to pass over a change that none of them sees. */
typedef struct Interest {
    StrList read_files;      /* globs of those that the built-in rules read */
    Str marker;              /* a text file of any name counts when it holds this */
    const char *settings;    /* a file that the user named, or NULL for `usual_settings` at the root */
    Str usual_settings;      /* NUL-terminated */
    StrList widening_keys;   /* with one of these, the settings may have any file read */
    bool has_other_settings; /* they are not those of the head, so any change may count */
} Interest;

typedef struct ChangeSpec {
    ChangeKind kind;
    const char *base, *head; /* revisions or folders; NULL for the default */
    const char *diff;
    bool for_writing; /* the head's bytes must be those on disk */
    size_t jobs;
    const Interest *interest; /* NULL when every change counts */
    /* Unless NULL, work for the time that git takes to list a relevant change. It need not be called. */
    void (*meanwhile)(void *context);
    void *context;
} ChangeSpec;

typedef struct ChangeSet {
    Arena *arena;
    size_t jobs;
    const char *repository;       /* where git runs; NULL for folders */
    Str prefix;                   /* the current folder within the head */
    int folders[REVISIONS];       /* open folders, or -1 */
    SourceFiles files[REVISIONS]; /* by path */
    bool is_irrelevant;           /* no rule can see it, so no file was listed */
    StrList read_files;           /* of the interest */
    bool is_audit;                /* there is no change, only the head */
    bool reads_everything;        /* no file waits to be asked for, and no change is irrelevant */
    bool forgets_eagerly; /* resolved links are freed at every chance; for tests, like the one above */
} ChangeSet;

/* The open folder of the file's revision, or -1. */
static inline int source_folder(const ChangeSet *set, const SourceFile *file) {
    return set->folders[file->in[HEAD] ? HEAD : BASE];
}

SourceFile *source_new_file(Arena *arena, Str path, FileKind kind);
void source_sort(SourceFiles *files);
/* The list must be sorted. NULL when it has no such path. */
SourceFile *source_find(const SourceFiles *files, Str path);
/* Likewise. Whether a file lies below the folder. */
bool source_has_folder(const SourceFiles *files, Arena *arena, Str folder);
/* Makes counterparts of the files that the intents move. */
void source_pair_moved(ChangeSet *set, const Intents *intents);
/* Whether a built-in rule reads it, so that its content must be at hand. */
bool source_is_read(const ChangeSet *set, Str path);
/* Marks the file as loaded, without bytes, because it is too large. */
void source_refuse_size(Arena *arena, SourceFile *file);

#endif
