/* From what is written to pieces, and back to the place that an edit would change. */
#ifndef KNOCKON_LAYERS_READING_H
#define KNOCKON_LAYERS_READING_H

#include "layers/piece.h"
#include "model/model.h"

/* The edits that a layer's own references still need, as when a patch names a container that has been
 * renamed. Layers are applied as if these were made, so that one cause does not give a cascade of findings.
 * The zero value has none. */
typedef struct Pending {
    Map by_node;
} Pending;

void pending_add(Arena *arena, Pending *pending, Field field, Str text);

typedef struct PieceReader {
    PieceArena *memory;
    Model *model;
    const Pending *pending; /* may be NULL */
} PieceReader;

/* All that the entity was found at. */
Piece *read_entity(const PieceReader *reader, const Entity *entity);
/* NULL without a value. A placeholder counts as the text that it is. */
Piece *read_field(const PieceReader *reader, Field field);

/* The `node`, `via`, `offset`, `site` and `inner_quoting` of a reading of `length` bytes from there. */
Reading provenance_reading(const Provenance *from, size_t length);

#endif
