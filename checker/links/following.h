/* Whether a reference may surely follow its target: the intent is sure, and the edit would restore what the
 * reference did. */
#ifndef KNOCKON_LINKS_FOLLOWING_H
#define KNOCKON_LINKS_FOLLOWING_H

#include "links/binding.h"

/* Notes the doubts in a binding that follows, and has its search and its lost targets. `followed` is what it
 * would take its new text from. */
void weigh_following(Linker *linker, Binding *binding, const Entities *followed);

#endif
