/* Finds the entities whose instances the change bundle touches, by walking each rule's routes backwards. */
#ifndef KNOCKON_VALIDATE_TOUCH_H
#define KNOCKON_VALIDATE_TOUCH_H

#include "links/view.h"

typedef struct Toucher Toucher;

/* The arena owns it and its lists, so the linker may forget between two calls. */
Toucher *toucher_new(Linker *linker, Arena *arena);

/* Entities of the head, sorted. For any other, the rule's standing cannot have changed in a unit of the base.
 */
Entities touched_contexts(Toucher *toucher, const Rule *rule);
/* Those, and the ones that a new unit holds too. */
Entities contexts_to_judge(Toucher *toucher, const Rule *rule);

#endif
