/* Changing a document where a pointer leads: the operations of a JSON patch (RFC 6902), and the field paths
 * of a replacement. */
#ifndef KNOCKON_LAYERS_OPERATIONS_H
#define KNOCKON_LAYERS_OPERATIONS_H

#include "layers/piece.h"

/* Any of these may be NULL. */
typedef struct Operation {
    const Piece *op, *path, *from, *value;
} Operation;

/* False when it cannot be applied. The document keeps its root, and gets copies of the values. */
bool operation_apply(PieceArena *memory, Piece *document, const Operation *operation);

/* Where a path such as "spec.containers.[name=api].image" leads. With `creates`, what is missing is made, and
 * ends in a null. */
Slots field_path_slots(PieceArena *memory, Piece **document, const Piece *path, bool creates);

#endif
