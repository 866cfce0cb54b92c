/* What became of the default, or the subchart, that a key of other values stands for. */
#ifndef KNOCKON_LINKS_HELM_KEY_BINDING_H
#define KNOCKON_LINKS_HELM_KEY_BINDING_H

#include "links/binding.h"
#include "links/helm/charts.h"

/* As link_binding, for the roles CHART_KEY and CHART_SECTION. `reached` are the charts of the head
 * whose keys or reads the change may have altered. */
Binding key_binding(Linker *linker, const ChartSpec *spec, const Charts *reached, const Entity *key,
                    Revision revision);

/* Whether a chart of the head has lost a default, a subchart or the last read of a key. */
bool chart_has_losses(Chart *chart);

/* Adds the keys of its overrides, and those of its defaults that it shares with another chart. */
void add_given_keys(Chart *chart, Entities *found);

/* Of those, the ones that have the name of this key in either revision. */
void add_keys_named_like(Chart *chart, const Entity *target, Entities *found);

#endif
