/* What tells, without reading a file, that it has changed. */
#ifndef KNOCKON_LSP_FILE_STATE_H
#define KNOCKON_LSP_FILE_STATE_H

#include "support/str.h"

typedef struct FileState {
    uint64_t hash;   /* 1 for a missing file */
    bool is_settled; /* its last change is so long ago that another would get a later time stamp */
} FileState;

FileState file_state(int folder, const char *path);

#endif
