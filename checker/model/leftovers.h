/* Pairs what has lost its name with what has gained one, without likeness. */
#ifndef KNOCKON_MODEL_LEFTOVERS_H
#define KNOCKON_MODEL_LEFTOVERS_H

#include "model/model.h"

typedef struct Sides {
    Entities of[REVISIONS];
} Sides;

/* Those that have no counterpart yet. The arena owns the lists. */
Sides sides_unpaired(Arena *arena, const Sides *sides);

/* Pairs those that alone have the same content, apart from their names. */
void pair_unchanged(Arena *scratch, const Sides *leftovers);
/* Pairs as the intents say. Of those that no intent names, it pairs the unchanged and those that are
 * rewritten where they stand. `model` is NULL for entities that are no part of one. */
void pair_as_intended(const Model *model, Arena *scratch, const Sides *leftovers);

#endif
