/* Which files of an included folder a unit's root leaves out. */
#ifndef KNOCKON_LINKS_FOLDER_FILTER_H
#define KNOCKON_LINKS_FOLDER_FILTER_H

#include "links/view.h"

/* `path` starts at the repository's root and lies in `folder`. */
bool filter_leaves_out(const View *view, const FolderFilter *filter, const Entity *root, Str folder,
                       Str path);

/* Whether some unit's filter may read this file. */
bool filter_reads_file(const RuleSet *rules, Str path);

#endif
