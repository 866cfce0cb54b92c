/* A link searched backwards, from a target. */
#ifndef KNOCKON_LINKS_SOURCES_H
#define KNOCKON_LINKS_SOURCES_H

#include "links/view.h"

/* A superset of the sources in the revision whose binding can involve the target. In the head, that includes
 * those that still remember it. */
Entities link_possible_sources(Linker *linker, const Link *link, const Entity *target, Revision revision);
/* The same for all the targets at once, in linear time. Not for the links of a chart. Neither list may be
 * changed. */
Entities link_possible_sources_of_any(Linker *linker, const Link *link, const Entities *targets,
                                      Revision revision);
/* A superset of the sources that are bound to the target in the view. It may resolve the link for others. */
Entities link_possible_referrers(const View *view, const Link *link, const Entity *target);

#endif
