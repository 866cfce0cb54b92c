/* Links that play a role in a package of templates. These stand in for the search and the memory of an
 * ordinary link, but for the role PACKAGE_OUTPUT. The files behind this one build on each other in this
 * order: packages, slots, templates, reads, needs, supplies, renames, then words, keys, calls, files and
 * output. */
#ifndef KNOCKON_LINKS_PACKAGE_LINK_H
#define KNOCKON_LINKS_PACKAGE_LINK_H

#include "links/binding.h"
#include "links/requirement.h"

static inline bool link_has_package_search(const Link *link) {
    return link->package && link->package->role != PACKAGE_OUTPUT;
}

/* As link_binding. */
Binding package_binding(Linker *linker, const Link *link, const Entity *source, Revision revision);
/* As link_equations. */
Obstacle package_equations(const View *view, const Link *link, const Entity *source, const Entity *target,
                           Equations *equations);
/* As link_possible_sources. */
Entities package_sources(Linker *linker, const Link *link, const Entity *target, Revision revision);
/* Makes a list of the sources that changed into one of those whose binding the change may have broken. */
void package_add_touched_sources(Linker *linker, const Link *link, Entities *found);

#endif
