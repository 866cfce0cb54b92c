/* "file:" URIs and absolute paths. The results are NUL-terminated, and the arena owns them. */
#ifndef KNOCKON_LSP_URI_H
#define KNOCKON_LSP_URI_H

#include "support/str.h"

/* Absent for another scheme, another host, a broken escape or a NUL. */
Str uri_to_path(Arena *arena, Str uri);
Str uri_from_path(Arena *arena, Str path);

#endif
