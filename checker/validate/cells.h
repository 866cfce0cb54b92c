/* Finds the one cell behind all the fields that read the same bytes. The validation's arena owns it. */
#ifndef KNOCKON_VALIDATE_CELLS_H
#define KNOCKON_VALIDATE_CELLS_H

#include "validate/instance.h"

Cell *validation_cell(Validation *validation, Field field);
/* Makes a field that no file lists, such as a mention, one of its cell's. */
Cell *validation_join_cell(Validation *validation, Field field);

static inline bool cell_is_editable(const Cell *cell) {
    return !cell->is_frozen && !cell->is_fixed;
}

/* Whether the attributes that read the cell allow the value. */
bool cell_allows(const Cell *cell, Sort sort, Value value);
void overlay_set(Arena *arena, Overlay *overlay, const Cell *cell, Str text);

#endif
