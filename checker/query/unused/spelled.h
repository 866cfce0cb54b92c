/* The search of all text for what may stand for a candidate. In doubt, it does. */
#ifndef KNOCKON_QUERY_UNUSED_SPELLED_H
#define KNOCKON_QUERY_UNUSED_SPELLED_H

#include "query/unused/candidate.h"

/* Keeps those whose name is mentioned, whose path fits a pattern such as apps/$NAME, or whose file has an
 * expression that reads all things of their kind. */
void keep_spelled(Snapshot *snapshot, Candidates *candidates);

#endif
