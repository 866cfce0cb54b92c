/* Snapshots from plain folders. */
#ifndef KNOCKON_SOURCE_FOLDERS_H
#define KNOCKON_SOURCE_FOLDERS_H

#include "source/change.h"

/* Lists `spec->base`, unless it is NULL, and `spec->head`. Fails when a folder cannot be read. */
bool folders_list(ChangeSet *set, const ChangeSpec *spec, Error *error);

/* Opens the folder that a revision's files are read from. */
bool folders_open(ChangeSet *set, Revision revision, const char *name, Error *error);

#endif
