/* Tells which deleted files came back under another path. */
#ifndef KNOCKON_SOURCE_MOVES_H
#define KNOCKON_SOURCE_MOVES_H

#include "source/load.h"

/* Sets the counterparts of moved files. Fails when git does. */
bool moves_detect(ChangeSet *set, Error *error);

#endif
