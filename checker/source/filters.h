/* Files behind a git filter, such as git-crypt or LFS, whose stored bytes are not those on disk. */
#ifndef KNOCKON_SOURCE_FILTERS_H
#define KNOCKON_SOURCE_FILTERS_H

#include "source/change.h"

/* Gives a `problem` to both versions of each changed file that cannot be read alike on both sides. No filter
 * is run to undo that, as it might use the network. Fails when git does. */
bool filters_skip_files(ChangeSet *set, Error *error);

#endif
