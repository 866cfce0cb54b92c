/* A change as it would be with some files of its head rewritten. */
#ifndef KNOCKON_SOURCE_EDITED_H
#define KNOCKON_SOURCE_EDITED_H

#include "source/change.h"
#include "support/map.h"

typedef struct NewBytes {
    const SourceFile *file;
    Str bytes;
} NewBytes;

/* Its lists are parallel to the original's, with which it shares only the files that neither change touches,
 * and its folders. Unless NULL, `kept` is a set of further files to share, with their counterparts; none may
 * be edited. The arena owns it. */
ChangeSet *change_with_edits(Arena *arena, const ChangeSet *original, const NewBytes *edits, size_t count,
                             const Map *kept);

#endif
