/* Whether a chart can do without a key of its values, or without a named template. */
#ifndef KNOCKON_QUERY_UNUSED_CHARTS_H
#define KNOCKON_QUERY_UNUSED_CHARTS_H

#include "query/unused/candidate.h"

/* True too when that cannot be told, and false for an entity that is no part of a chart's layout. */
bool chart_may_use(Snapshot *snapshot, const Entity *entity);

/* Whether the file lies in a chart that is never installed with the entity's. */
bool lies_in_other_chart(Snapshot *snapshot, const Entity *entity, const ModelFile *file);

#endif
