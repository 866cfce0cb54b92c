/* A document on its way through the layers. It can be changed in place, and each part of it remembers where
 * it is written. */
#ifndef KNOCKON_LAYERS_PIECE_H
#define KNOCKON_LAYERS_PIECE_H

#include "model/entity.h"
#include "yaml/scalar.h"

/* Where a node is written, or a text that is all or part of a scalar. */
typedef struct Provenance {
    ModelFile *file; /* NULL for what is written nowhere */
    uint32_t node, via;
    uint32_t offset; /* in the scalar's value */
    bool is_part, is_editable;
    bool is_variable;       /* it is the value that took the place of a variable's use */
    uint8_t inner_quoting;  /* for a part that an entity read inside a string of YAML */
    const Tree *inner_tree; /* unless NULL, `node` is a string that holds this tree, */
    const Node *inner_node; /* and this is the node that is meant */
} Provenance;

/* The bytes of a scalar's text from `start` up to the next segment. */
typedef struct Segment {
    size_t start;
    Provenance from;
} Segment;

typedef struct Piece Piece;

typedef struct Child {
    Piece *key; /* NULL in a sequence */
    Piece *value;
} Child;

typedef VEC(Child) Children;

struct Piece {
    NodeKind kind; /* never an alias */
    Provenance from;
    Str text;
    bool is_null, is_opaque;
    VEC(Segment) segments;   /* of a text that was put together; they take the place of `from` */
    const Piece *as_written; /* of a text whose variables serve its document alone, so that plain text may
                                replace it; or NULL */
    Children children;
};

/* The arena owns the pieces. Patches can double a document again and again, so there is an allowance. Once
 * that is spent, copies come out empty and no result means anything. */
typedef struct PieceArena {
    Arena *arena;
    size_t pieces_left;
} PieceArena;

Piece *piece_new(PieceArena *memory, NodeKind kind, Provenance from);
Piece *piece_scalar(PieceArena *memory, Str text, Provenance from);
Piece *piece_clone(PieceArena *memory, const Piece *piece);

/* These three take scalars. */
Piece *piece_slice(PieceArena *memory, const Piece *scalar, Span part);
Piece *piece_concat(PieceArena *memory, const Piece *left, const Piece *right);
/* Where a part of its text is written. A part that spans segments cannot be edited. */
Provenance piece_provenance(const Piece *scalar, Span part);
/* What one of its segments covers of that part. It may be empty. */
Span piece_segment_within(const Piece *scalar, size_t index, Span part);
/* Whether a variable's value makes up some of that part. */
bool piece_has_variable(const Piece *scalar, Span part);

/* The position of a key among a mapping's children, or SIZE_MAX. */
size_t piece_find(const Piece *mapping, Str key);
/* NULL when there is no such key, or no mapping. */
Piece *piece_get(const Piece *mapping, Str key);
/* A key that is there already stays, with its provenance. */
void piece_put(PieceArena *memory, Piece *mapping, Piece *key, Piece *value);
void piece_insert(PieceArena *memory, Piece *collection, size_t position, Child child);
void piece_remove(Piece *collection, size_t position);
/* Absent unless it is a scalar other than null. It may be NULL. */
Str piece_text(const Piece *piece);

/* It covers the provenance too. */
uint64_t piece_hash(const Piece *piece);

typedef VEC(Piece **) Slots;

/* Where a path of keys, choices, [] and ** leads. With `creates`, a missing key gets a null on the way. */
Slots piece_slots(PieceArena *memory, Piece **root, const Query *path, bool creates);
/* Both take a path of keys. The first gives NULL for what is absent, and the second takes NULL to remove it.
 */
Piece *piece_at(Piece *root, const Query *path);
void piece_set_at(PieceArena *memory, Piece *root, const Query *path, Piece *value);

#endif
