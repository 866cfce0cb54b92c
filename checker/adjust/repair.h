/* One edit, as the solver means it and as its file's reader is to make it. */
#ifndef KNOCKON_ADJUST_REPAIR_H
#define KNOCKON_ADJUST_REPAIR_H

#include "validate/validation.h"
#include "yaml/rewrite.h"

/* A new text for a cell. Without a cell, the text is a new item beside the field's; without either, the
 * field's entity is removed. */
typedef struct Repair {
    const Cell *cell;
    Field field;
    Str text;
    Rewrite rewrite;
} Repair;

typedef VEC(Repair) Repairs;

/* The arena owns the result, which has a refusal when the text cannot be written there. */
Rewrite repair_rewrite(Arena *arena, const Repair *repair);

#endif
