/* What the author did to references, as evidence about the names that they hold. */
#ifndef KNOCKON_MODEL_USAGE_H
#define KNOCKON_MODEL_USAGE_H

#include "model/model.h"

typedef struct Usage {
    Map moved_to; /* by the target's attribute and the old text: a StrList */
    Map movers;   /* the same keys: the Entities of the head that hold those references */
    Map added;    /* the same keys, for the texts of new references */
} Usage;

/* Looks at the changed files, as far as they are paired. The arena owns the result. */
Usage usage_gather(Arena *arena, const Model *model);

/* The names that references to the entity of the base were changed to. */
StrList usage_destinations(const Usage *usage, const Entity *old);
/* Those references, in the head. */
Entities usage_movers(const Usage *usage, const Entity *old);
/* Whether a reference that the change added names the entity of the head. */
bool usage_is_newly_named(const Usage *usage, const Entity *new);

#endif
