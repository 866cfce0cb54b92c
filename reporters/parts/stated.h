/* What a report says about `rename`, `set`, `mv` and `rm`. The arena owns each line. */
#ifndef KNOCKON_REPORTERS_PARTS_STATED_H
#define KNOCKON_REPORTERS_PARTS_STATED_H

#include "reporters/parts/wording.h"

/* "apps/cart/ -> apps/basket/ (5 files)". Files that move together share a line. */
StrList stated_move_lines(const Wording *wording, const Result *result);

/* "Done: made 2 edits in 2 files and moved 5 files", what a dry run would do, or why nothing is done. It has
 * no closing punctuation. */
Str stated_outcome(const Wording *wording, const Result *result);

#endif
