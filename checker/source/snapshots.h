/* Snapshots from a git repository: its work tree, its index, its commits, or a commit and a diff. */
#ifndef KNOCKON_SOURCE_SNAPSHOTS_H
#define KNOCKON_SOURCE_SNAPSHOTS_H

#include "source/change.h"

/* Fills the set's two lists, or marks it as irrelevant. Fails when git does. */
bool snapshots_list(ChangeSet *set, const ChangeSpec *spec, Error *error);

#endif
