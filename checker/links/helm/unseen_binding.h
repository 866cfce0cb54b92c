/* Values that cannot be read, and so may still have a key's old name. */
#ifndef KNOCKON_LINKS_HELM_UNSEEN_BINDING_H
#define KNOCKON_LINKS_HELM_UNSEEN_BINDING_H

#include "links/binding.h"
#include "links/helm/charts.h"

/* As link_binding in the head, for the role CHART_UNSEEN. `reached` are the charts that may have a renamed
 * key. */
Binding unseen_binding(Linker *linker, const Link *link, const Charts *reached, const Entity *source);

/* Adds the link's sources that may be given to the chart, if that has a renamed key. */
void add_unseen_sources(Chart *chart, const Link *link, Entities *found);

#endif
