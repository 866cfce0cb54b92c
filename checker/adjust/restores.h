/* The third rule of proof: the edits restore. It is checked on their result, whatever rule made them. */
#ifndef KNOCKON_ADJUST_RESTORES_H
#define KNOCKON_ADJUST_RESTORES_H

#include "validate/instance.h"

/* A patch's target, an `images` entry or another reference from a layer to what lies beneath it. */
typedef struct Override {
    const Rule *rule;
    const Entity *entity;
    Entities lost; /* what it applied to in the base */
} Override;

/* One that took effect before the edits and no longer does, or one with NULL for a rule. A rule's severity
 * does not count. `after` is the validation of the change with the edits, whose arena owns the result. */
Override override_lost_to_edits(const Validation *before, const Validation *after);

#endif
