/* What the author did to references, which tells of the names that they hold. */
#ifndef KNOCKON_INFER_USAGE_H
#define KNOCKON_INFER_USAGE_H

#include "model/model.h"

/* A name that the author wrote. */
typedef struct Writing {
    const Entity *reference;
    Str name;
} Writing;

typedef VEC(Writing) Writings;

typedef struct Usage {
    Model *model;
    Map rewritten, added; /* Writings, by the name that they replace, and by the one that they bring */
} Usage;

/* Looks at the changed files, as far as they are paired. The model's arena owns all results. */
Usage usage_gather(Model *model);

/* The references to an entity of the base that were given another name. */
Writings usage_rewritten(const Usage *usage, const Entity *old);
/* Whether a reference that the change added may mean the entity, by the name that it has. */
bool usage_is_newly_named(const Usage *usage, const Entity *entity);

#endif
