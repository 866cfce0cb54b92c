/* What the head's .gitignore files say about a path. Other sources of ignore rules differ between machines,
 * and do not count. */
#ifndef KNOCKON_SOURCE_GITIGNORE_H
#define KNOCKON_SOURCE_GITIGNORE_H

#include "source/change.h"

/* Whether git would ignore what stood at `path`, which starts at the root and need not exist. It may be a
 * file or a folder, and a folder also counts when all that it could hold is ignored. A
 * .gitignore that cannot be read ignores nothing. */
bool source_is_ignored(ChangeSet *set, Str path);

/* The same for a file that the revision has, and the ignore files of another name, such as .sourceignore. */
bool source_file_is_ignored_by(ChangeSet *set, Revision revision, Str ignore_file, Str path);

#endif
