/* What nothing uses. People delete what is listed, so each thing has to pass every test for a reader: the
 * links, a search for its name, and the rules' knowledge of what reads without naming. The files of this
 * folder build on each other in this order: candidate, then charts, neighbours and unlisted, patterns,
 * spelled, unused.
 */
#ifndef KNOCKON_QUERY_UNUSED_UNUSED_H
#define KNOCKON_QUERY_UNUSED_UNUSED_H

#include "query/thing.h"

typedef struct UnusedRequest {
    StrList paths;    /* files or folders from the root, outside which nothing is listed; none for all */
    bool skips_prose; /* a mention in a document, a comment or a schema does not keep a thing */
} UnusedRequest;

typedef struct Unused {
    Thing thing;
    Str reason; /* a heading for all that is unused in this way */
} Unused;

typedef struct UnusedThings {
    VEC(Unused) listed; /* by path and position, without what lies inside another */
    size_t documented;  /* how many more `skips_prose` would list */
} UnusedThings;

UnusedThings things_unused(Snapshot *snapshot, const UnusedRequest *request);

#endif
