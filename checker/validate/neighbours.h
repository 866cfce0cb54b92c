/* What the base shows about the references that are like a given one: whether they have their targets here.
 */
#ifndef KNOCKON_VALIDATE_NEIGHBOURS_H
#define KNOCKON_VALIDATE_NEIGHBOURS_H

#include "validate/instance.h"

typedef struct Tally {
    size_t resolved, dangling;
} Tally;

/* Of all the link's references, and of those of the instance's sort: of one kind, or from one source. */
Tally tally_of_link(Validation *validation, const Link *link);
Tally tally_of_sort(Validation *validation, const Instance *instance);

/* Whether as many as its link's `habit` asks for have their targets, and none dangles. */
bool neighbours_resolve(Validation *validation, const Instance *instance);
/* Whether a good part of them has none, so that such targets come from elsewhere. */
bool neighbours_dangle(Validation *validation, const Instance *instance);
/* Whether the base already lacked the same name, or the folder that its path enters. */
bool target_was_already_missing(Validation *validation, const Instance *instance);

#endif
