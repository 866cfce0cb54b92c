/* Turns a finished draft into a copy: a file of the model that holds the entities which are deployed. */
#ifndef KNOCKON_LAYERS_COPY_H
#define KNOCKON_LAYERS_COPY_H

#include "layers/draft.h"
#include "layers/origins.h"

/* The model's arena owns the copies. */
typedef struct Copier {
    Model *model;
    Origins origins;
    size_t count;
} Copier;

/* One document as a unit deploys it in one revision. Both are NULL where it deploys none. */
typedef struct Deployed {
    const Draft *draft;
    const Piece *root;
} Deployed;

/* One file serves both revisions when they deploy the same. */
typedef struct CopyPair {
    ModelFile *of[REVISIONS];
} CopyPair;

uint64_t deployed_hash(const Deployed *deployed);

/* The entities of the two copies are matched with each other. Those of a lone copy have the counterparts of
 * the written ones, unless a patch deletes the document in the other revision. */
CopyPair copier_make(Copier *copier, const Deployed sides[REVISIONS], bool is_deleted_in_other);

/* The entity of the copy that stands for its document, or NULL. */
const Entity *copy_document(const ModelFile *copy, const Entity *written);

#endif
