/* Findings that are best told together, because the same changes caused them. */
#ifndef KNOCKON_REPORTERS_PARTS_CLUSTERS_H
#define KNOCKON_REPORTERS_PARTS_CLUSTERS_H

#include "result/result.h"

/* Never empty. Its findings have one severity and keep the result's order. */
typedef VEC(const Finding *) Cluster;
typedef VEC(Cluster *) Clusters;

typedef enum ClusterBy { CLUSTER_BY_CAUSES, CLUSTER_BY_CAUSES_AND_RULE } ClusterBy;

/* In the order of their first findings. The arena owns them. */
Clusters clusters_of(Arena *arena, const Result *result, ClusterBy by);

/* Appends bytes that tell one change from another. */
void cause_key(Buf *key, const ValueChange *cause);

typedef VEC(const Guess *) GuessList;

/* Guesses with the same reason are put together, in the order in which the reasons first appear. */
GuessList guesses_by_reason(Arena *arena, const Result *result);
bool guess_opens_reason(const GuessList *guesses, size_t index);

#endif
