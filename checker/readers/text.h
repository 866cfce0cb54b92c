/* Plain text, as one document that lists the lines which are not blank. */
#ifndef KNOCKON_READERS_TEXT_H
#define KNOCKON_READERS_TEXT_H

#include "yaml/tree.h"

/* False, with a `problem`, for binary data or past a limit. The arena owns the tree, which borrows `bytes`.
 */
bool text_parse(Arena *arena, Str bytes, Tree *tree);

#endif
