/* Snapshots whose head is git's index or its work tree. */
#ifndef KNOCKON_SOURCE_INDEX_H
#define KNOCKON_SOURCE_INDEX_H

#include "source/change.h"

/* Fills the set's two lists, or marks it as irrelevant. `base` is a commit, or NULL for none. Fails when git
 * does. */
bool index_list(ChangeSet *set, const ChangeSpec *spec, const char *base, Error *error);

#endif
