/* What a formula reads. The lists live in the linker's arena. */
#ifndef KNOCKON_VALIDATE_REACH_H
#define KNOCKON_VALIDATE_REACH_H

#include "links/view.h"

/* The entities that each of an invariant's routes reaches, in the order of its `reads`. */
Entities *invariant_reach(View *view, const Formula *invariant, const Entity *self);
/* The entities from which the last step of one of those routes is taken. */
const Entities *reach_before(const Formula *formula, const Entities *reach, size_t read,
                             const Entities *only_self);

#endif
