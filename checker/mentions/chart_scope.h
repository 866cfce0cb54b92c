/* A chart's value means nothing in a chart that is never installed with it. */
#ifndef KNOCKON_MENTIONS_CHART_SCOPE_H
#define KNOCKON_MENTIONS_CHART_SCOPE_H

#include "links/view.h"

/* Whether both files of the head lie in charts, and neither chart is installed with the other. */
bool lie_in_unrelated_charts(Linker *linker, const ModelFile *left, const ModelFile *right);

#endif
