/* Which folders a unit's root finds, and which of their files it leaves out. */
#ifndef KNOCKON_LINKS_FOLDER_FILTER_H
#define KNOCKON_LINKS_FOLDER_FILTER_H

#include "links/view.h"

/* Those of the revision that match, in order. A star stays within one name. The arena owns the list. */
StrList folders_matching(const View *view, Arena *arena, Str glob);

/* `path` starts at the repository's root and lies in `folder`. */
bool filter_leaves_out(const View *view, const FolderFilter *filter, const Entity *root, Str folder,
                       Str path);

/* Whether some unit's filter may read this file. */
bool filter_reads_file(const RuleSet *rules, Str path);

#endif
