/* Links that play a role in a chart of templates. These stand in for the search and the memory of an
 * ordinary link, but for the role CHART_OUTPUT. The files behind this one build on each
 * other in this order: charts, overrides, value_paths, templates, reads, needs, given, renames, then the
 * bindings and output. */
#ifndef KNOCKON_LINKS_HELM_LINK_H
#define KNOCKON_LINKS_HELM_LINK_H

#include "links/binding.h"
#include "links/requirement.h"

static inline bool link_has_chart_search(const Link *link) {
    return link->chart && link->chart->role != CHART_OUTPUT;
}

/* As link_binding. */
Binding chart_binding(Linker *linker, const Link *link, const Entity *source, Revision revision);
/* As link_equations. */
Obstacle chart_equations(const View *view, const Link *link, const Entity *source, const Entity *target,
                         Equations *equations);
/* As link_possible_sources. */
Entities chart_sources(Linker *linker, const Link *link, const Entity *target, Revision revision);
/* Makes a list of the sources that changed into one of those whose binding the change may have broken. */
void chart_add_touched_sources(Linker *linker, const Link *link, Entities *found);

#endif
