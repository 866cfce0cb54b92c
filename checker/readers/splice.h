/* Edits a file in which values stand as they are, with no quoting to keep. */
#ifndef KNOCKON_READERS_SPLICE_H
#define KNOCKON_READERS_SPLICE_H

#include "yaml/rewrite.h"

/* As rewrite_file, but it only replaces values and their parts, each within its line. */
Str splice_file(Arena *arena, const Tree *tree, const NodeList *stores, const Rewrites *rewrites);

#endif
