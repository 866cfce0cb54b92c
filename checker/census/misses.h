/* Why a place, an attribute or a short reference finds nothing in the head. The model's arena owns every
 * result. */
#ifndef KNOCKON_CENSUS_MISSES_H
#define KNOCKON_CENSUS_MISSES_H

#include "census/trace.h"
#include "links/linker.h"

/* "Pool" for the user's own type, and "actions::Secret" for a pack's. */
const char *type_title(Arena *arena, const EntityType *type);

/* Those of which the condition is true. `condition` may be NULL. */
Entities entities_where(Linker *linker, const Entities *entities, const Formula *condition);

/* A clause that says which condition under `key` is never true, and why if that is known. */
Str miss_of_condition(Model *model, const char *key, const Entities *entities, const Formula *condition);
/* A clause, for a place without entities. */
Str miss_of_place(Linker *linker, const Place *place, const EntityType *parent);
/* Absent when one of the entities, of which there must be some, has a value written for the attribute. */
Diagnosis miss_of_attribute(Model *model, const Entities *entities, const Attribute *attribute);

Samples documents_of_kind(Model *model, Str kind);
/* A clause, for a kind without documents. */
Str miss_of_kind(Model *model, Str kind);

#endif
