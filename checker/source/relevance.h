/* Tells from git's list of changed paths whether any rule could see a change, before any rule is loaded. */
#ifndef KNOCKON_SOURCE_RELEVANCE_H
#define KNOCKON_SOURCE_RELEVANCE_H

#include "source/git_output.h"

/* When in doubt, it is true. The set needs only its folder. A record without an object stands for the file on
 * disk. */
bool changes_are_relevant(ChangeSet *set, const Interest *interest, const GitRecords *changes);

/* Whether settings with these bytes may have more files read than the built-in rules do. */
bool interest_is_widened(const Interest *interest, Str settings);

#endif
