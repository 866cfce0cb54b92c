/* A thing that may be unused. */
#ifndef KNOCKON_QUERY_UNUSED_CANDIDATE_H
#define KNOCKON_QUERY_UNUSED_CANDIDATE_H

#include "query/thing.h"

/* What speaks against listing it, the weakest first. */
typedef enum Keeping { KEPT_BY_NOTHING, KEPT_BY_PROSE, KEPT_BY_USE } Keeping;

typedef struct Candidate {
    Thing thing;
    const UnusedSpec *spec;
    Keeping keeping;
} Candidate;

typedef VEC(Candidate) Candidates;

static inline void candidate_keep(Candidate *candidate, Keeping keeping) {
    candidate->keeping = keeping > candidate->keeping ? keeping : candidate->keeping;
}

/* Whether the span of that file is a part of the thing, and would go with it. */
bool thing_holds(Snapshot *snapshot, const Thing *thing, Str path, Span span);

bool filter_accepts(Snapshot *snapshot, const EntityFilter *filter, const Entity *entity);

#endif
