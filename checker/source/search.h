/* Looks for a text in files of any name. One that is not loaded yet counts only when it is text of at most
 * SEARCH_MOST_BYTES, and one that cannot be read holds nothing. Only the files that hold the text get loaded.
 */
#ifndef KNOCKON_SOURCE_SEARCH_H
#define KNOCKON_SOURCE_SEARCH_H

#include "source/change.h"

enum { SEARCH_MOST_BYTES = 1024 * 1024 };

/* Those of the files that hold it, in their order. Pass `&set->files[HEAD]` to search the whole head. */
SourceFiles source_search(ChangeSet *set, const SourceFiles *files, Str text);

/* The changed files of the head that hold it, as do their counterparts. */
SourceFiles source_search_changed(ChangeSet *set, Str text);

#endif
