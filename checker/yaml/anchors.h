/* Reads a file whose author renamed an anchor and left its aliases behind. */
#ifndef KNOCKON_YAML_ANCHORS_H
#define KNOCKON_YAML_ANCHORS_H

#include "yaml/scalar.h"

/* An alias that still has the old name. Each span is a name without its star or ampersand. */
typedef struct StaleAlias {
    Span alias, anchor;
    Span old_anchor; /* in the text of the earlier version */
} StaleAlias;

typedef VEC(StaleAlias) StaleAliases;

/* For a tree that did not parse because an alias has no anchor. When the earlier bytes show what each such
 * anchor became, it is parsed again with the aliases leading there. Otherwise it stays as it is, and the list
 * is empty. The arena owns both. */
StaleAliases tree_mend_aliases(Arena *arena, Str bytes, Str earlier_bytes, Tree *tree);

#endif
