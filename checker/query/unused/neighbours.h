/* What is deployed with a resource, and may read it without naming it. */
#ifndef KNOCKON_QUERY_UNUSED_NEIGHBOURS_H
#define KNOCKON_QUERY_UNUSED_NEIGHBOURS_H

#include "query/unused/candidate.h"

/* Start with {.snapshot = snapshot}. */
typedef struct Neighbours {
    Snapshot *snapshot;
    Map by_filter;
} Neighbours;

/* By the spec's `beside`, `unseen-readers` and `labels`. False when it has none of these. */
bool may_have_unseen_reader(Neighbours *neighbours, const UnusedSpec *spec, const Entity *entity);

#endif
