/* Where the entities and the values of a copy are written. */
#ifndef KNOCKON_LAYERS_ORIGINS_H
#define KNOCKON_LAYERS_ORIGINS_H

#include "layers/reading.h"
#include "links/copies.h"

/* What written files have at each place. Start with the two arenas alone. */
typedef struct Origins {
    Arena *arena;   /* owns the stand-ins, and what a copy is given */
    Arena *scratch; /* owns the rest */
    Map indexed_files, entities, fields;
    Literals literals; /* of the head's copies, until the caller takes them */
} Origins;

/* Fills the copy's `written`. `pieces` has one for each node of its tree, and `document` is the entity that
 * it is a copy of. */
void origins_trace(Origins *origins, ModelFile *copy, const Piece *const *pieces, const Entity *document);

/* A string attribute that reads all of the scalar where it is written, or else one of a stand-in for `like`.
 */
Field origins_field_of(Origins *origins, const Piece *scalar, Field like);

/* To be called once the copy's entities have their counterparts. */
void origins_pair_stand_ins(const ModelFile *copy);

#endif
