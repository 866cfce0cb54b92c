/* Every source of values that a chart is given, as it is written. The linker's arena owns everything. */
#ifndef KNOCKON_LINKS_HELM_OVERRIDES_H
#define KNOCKON_LINKS_HELM_OVERRIDES_H

#include "links/helm/charts.h"

/* The other values in its folder. */
Entities chart_own_overrides(Chart *chart);
/* Those, and the values that are given to it from elsewhere, which takes a search of the whole repository. */
const Entities *chart_overrides(Chart *chart);
/* The charts that these values are the defaults of, or are given to. */
Charts charts_given(Linker *linker, const ChartLayout *layout, const Entity *values, Revision revision);
/* The charts that render a word: the one that it lies in, or those that are given the values which hold it.
 */
Charts charts_of_word(Linker *linker, const ChartLayout *layout, const Entity *word, Revision revision);
/* Whether the values are also given to a chart that is not here. */
bool values_go_elsewhere(Linker *linker, const ChartLayout *layout, const Entity *values, Revision revision);

/* The charts that the `within` of a link gives, when the link applies to the source. */
Charts charts_within(Linker *linker, const Link *link, const Entity *source, Revision revision);

#endif
