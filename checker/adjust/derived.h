/* Values that follow others without an edit of their own: one that is absent and has a `fallback`, and one
 * that has `compute`. An instance that reads such a value also reads those that it is made from. */
#ifndef KNOCKON_ADJUST_DERIVED_H
#define KNOCKON_ADJUST_DERIVED_H

#include "validate/cells.h"

typedef VEC(Use) Uses;

/* The field that stands in for an absent one, or would if it were there. Without an entity when there is
 * none. */
Field field_fallback(Field field);
bool field_is_computed(Field field);
/* What the field's value is made from, in one step. */
Fields field_sources(Arena *arena, Field field);

/* Whether the expression reads an attribute that has this cell for some entity, itself or by inheritance. */
bool expr_may_read_cell(const Expr *expr, const Cell *cell);

/* A link's equations are between texts as they stand, so only an invariant looks through `compute`. */
bool instance_looks_through(const Instance *instance, Field heir);

/* The instance's own uses, then the editable cells that those are made from, in the roles of their heirs. The
 * model's arena owns both results, which must not be changed. */
Uses instance_all_uses(Validation *validation, const Instance *instance);
/* As cell_readers, and those that read what is made from the cell. An instance may come twice. */
Instances cell_all_readers(Validation *validation, Cell *cell);

#endif
