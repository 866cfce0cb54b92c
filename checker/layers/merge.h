/* The strategic merge of a fragment into a document. */
#ifndef KNOCKON_LAYERS_MERGE_H
#define KNOCKON_LAYERS_MERGE_H

#include "language/build_spec.h"
#include "layers/piece.h"

/* Mappings merge by key, and a null or "$patch: delete" removes. With `is_keyed`, the lists that have merge
 * keys merge by item; any other list is replaced. It uses up both pieces. NULL when the whole document is
 * deleted. */
Piece *merge_fragment(PieceArena *memory, const MergeRules *rules, bool is_keyed, Piece *document,
                      Piece *fragment);

#endif
