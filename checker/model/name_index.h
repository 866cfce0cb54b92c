/* Which files of the head may hold a name, for when a change has so many that searching every file for each
 * would take long. */
#ifndef KNOCKON_MODEL_NAME_INDEX_H
#define KNOCKON_MODEL_NAME_INDEX_H

#include "model/entity.h"

typedef struct NameIndex NameIndex;

/* The files must have their bytes. The arena owns the index. */
const NameIndex *name_index_new(Arena *arena, const ModelFiles *files);
/* In their order, at least those where the name stands with no letter or digit beside it. The list may lie in
 * `arena`, and must not be changed. */
ModelFiles name_index_find(Arena *arena, const NameIndex *index, Str name);

#endif
