/* Files and folders that the layer above them leaves out, while it lists others of their sort. */
#ifndef KNOCKON_QUERY_UNUSED_UNLISTED_H
#define KNOCKON_QUERY_UNUSED_UNLISTED_H

#include "query/unused/candidate.h"

/* For a spec that has `listed-by`. */
Things unlisted_paths(Snapshot *snapshot, const UnusedSpec *spec);

#endif
