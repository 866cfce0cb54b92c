/* Reading and writing files. Functions that return int give 0 or an errno value. */
#ifndef KNOCKON_SUPPORT_DISK_H
#define KNOCKON_SUPPORT_DISK_H

#include "support/error.h"

/* Reads to the end into the arena. EFBIG past `limit` bytes. */
int disk_read_all(Arena *arena, int descriptor, size_t limit, Str *bytes);
int disk_write_all(int descriptor, Str bytes);

/* Reads a file that the user named, or standard input for "-". */
bool disk_read_named(Arena *arena, const char *name, size_t limit, Str *bytes, Error *error);

/* Opens the folder that holds `path` below the open folder `root`, following no symbolic link. Gives a
 * descriptor that the caller closes, or -1 with errno set. */
int disk_open_parent(int root, Str path);

/* Reads a regular file below `root`, following no symbolic link. `path` is NUL-terminated. */
int disk_read_beneath(Arena *arena, int root, Str path, size_t limit, Str *bytes);
/* Likewise for a text file. EILSEQ, after reading only its start, when that holds a NUL. */
int disk_read_text_beneath(Arena *arena, int root, Str path, size_t limit, Str *bytes);
/* The test that it makes. It is git's, except that UTF-16 with a byte-order mark is text. */
bool bytes_are_binary(Str bytes);

/* What the symbolic link at `path` below `root` holds. Absent when there is no link. `path` is
 * NUL-terminated. */
Str disk_read_link(Arena *arena, int root, Str path);

/* Whether the regular files at `path` below two open folders can be read and are equal. It holds neither in
 * memory. `path` is NUL-terminated. */
bool disk_same_bytes(int first_root, int second_root, Str path);

#endif
