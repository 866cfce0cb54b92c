/* The `package` key of a link. */
#ifndef KNOCKON_LANGUAGE_LOAD_CHARTS_H
#define KNOCKON_LANGUAGE_LOAD_CHARTS_H

#include "language/loader.h"

/* Reads it once the link's other keys are known. `package` is NULL for a link without one. */
void load_chart_role(Loader *loader, Link *link, const Spot *chart);

#endif
