/* The instances that an edit of a cell concerns. */
#ifndef KNOCKON_VALIDATE_READERS_H
#define KNOCKON_VALIDATE_READERS_H

#include "validate/instance.h"

/* Those that read the cell and bind an edit of it: errors that hold or that the change broke. The cell owns
 * the list. */
const Instances *cell_readers(Validation *validation, Cell *cell);
/* Adds the constraints that read an inherited value to the readers of its cell, whose fields do not list it.
 */
void find_invariant_readers(Validation *validation, Field field);

#endif
