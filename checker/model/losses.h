/* What a change took away from under the pointers of a link. It reads only changed files, and a change that
 * only adds keys or alters plain values has no losses. */
#ifndef KNOCKON_MODEL_LOSSES_H
#define KNOCKON_MODEL_LOSSES_H

#include "model/model.h"

typedef struct Losses {
    Entities containers; /* of the head, that lost something */
    Map keys;            /* a set: those that are gone, and those of the lists whose items changed */
    bool has_unnamed;    /* so did a list that stands under no key, or a whole document */
} Losses;

/* The model's arena owns the result. */
Losses losses_find(Model *model, const Link *link);

/* Whether a pointer with these steps may have passed through one. */
bool losses_concern(const Losses *losses, const PointerSteps *steps);

#endif
