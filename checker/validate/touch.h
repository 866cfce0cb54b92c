/* Finds the entities whose instances the change bundle touches, by walking each rule's routes backwards. */
#ifndef KNOCKON_VALIDATE_TOUCH_H
#define KNOCKON_VALIDATE_TOUCH_H

#include "links/view.h"

typedef struct Toucher Toucher;

Toucher *toucher_new(Linker *linker);

/* Entities of the head, sorted. The rule's standing cannot have changed for any other. */
Entities touched_contexts(Toucher *toucher, const Rule *rule);

#endif
