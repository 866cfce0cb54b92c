/* A link searched backwards, from a target. */
#ifndef KNOCKON_LINKS_SOURCES_H
#define KNOCKON_LINKS_SOURCES_H

#include "links/view.h"

/* A superset of the sources in the revision whose binding can involve the target. In the head, that includes
 * those that still remember it. */
Entities link_possible_sources(Linker *linker, const Link *link, const Entity *target, Revision revision);

#endif
