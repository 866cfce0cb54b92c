/* What became of the named template that a word calls. */
#ifndef KNOCKON_LINKS_HELM_CALL_BINDING_H
#define KNOCKON_LINKS_HELM_CALL_BINDING_H

#include "links/binding.h"
#include "links/helm/charts.h"

/* As link_binding, for an entity of the layout's `call` type. */
Binding call_binding(Linker *linker, const ChartLayout *layout, const Entity *call, Revision revision);

/* Adds the calls that can reach the chart's named templates, or that it makes itself. */
void add_calls_around(Chart *chart, Entities *found);

/* Whether it calls a named template that is not here, and whose name has this first part. `chart` may be
 * NULL. */
bool chart_calls_outside(Chart *chart, Str prefix);

#endif
