/* The engine's edits as a WorkspaceEdit. The server writes no file: the editor applies it. */
#ifndef KNOCKON_LSP_EDITS_H
#define KNOCKON_LSP_EDITS_H

#include "lsp/buffer_change.h"

typedef enum Certainty { CERTAIN, GUESSED, MENTIONED } Certainty;

typedef struct OfferedEdit {
    Str path;
    Span span; /* of the text that was read */
    Str replacement;
    Certainty certainty; /* the editor asks about any but a certain one, so it must be able to */
} OfferedEdit;

typedef struct OfferedMove {
    Str from, to;
} OfferedMove;

/* Its edits are in the files as they are before its moves. */
typedef struct Offer {
    VEC(OfferedEdit) edits;
    VEC(OfferedMove) moves;
} Offer;

/* Passes over an edit that another one's replacement covers. */
void offer_add(BufferChange *change, Offer *offer, const Edit *edit);

/* NULL, with the reason, when a line to edit is half-typed or the editor cannot move files. */
json_t *offer_as_workspace_edit(BufferChange *change, const Offer *offer, Error *error);

#endif
