/* Whether a reference leads in the head to what it led to in the base. */
#ifndef KNOCKON_LINKS_UNCHANGED_H
#define KNOCKON_LINKS_UNCHANGED_H

#include "links/view.h"

/* True when navigating the link from this source of the head, or back to it, gives the counterparts of what
 * it gave, in every unit that both revisions have. */
bool link_is_unchanged(Linker *linker, const Link *link, const Entity *source);

#endif
