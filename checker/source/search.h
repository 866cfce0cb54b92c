/* Looks for a text in files of any name. One that is not loaded yet counts only when it is text of at most
 * SEARCH_MOST_BYTES, and one that cannot be read holds nothing. Only the files that hold the text get loaded.
 */
#ifndef KNOCKON_SOURCE_SEARCH_H
#define KNOCKON_SOURCE_SEARCH_H

#include "source/change.h"

enum { SEARCH_MOST_BYTES = 1024 * 1024 };

/* Those of the files that hold it, in their order. Pass `&set->files[HEAD]` to search the whole head. */
SourceFiles source_search(ChangeSet *set, const SourceFiles *files, Str text);

/* Threads call it, each with its own scratch memory. */
typedef struct ContentTest {
    bool (*passes)(const void *context, Arena *scratch, Str bytes);
    const void *context;
    size_t most_bytes; /* in place of SEARCH_MOST_BYTES */
} ContentTest;

SourceFiles source_search_with(ChangeSet *set, const SourceFiles *files, const ContentTest *test);

/* The changed files of the head that hold it, as do their counterparts. */
SourceFiles source_search_changed(ChangeSet *set, Str text);

#endif
