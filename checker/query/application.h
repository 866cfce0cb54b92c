/* What a thing is a part of, for people who read a list of places. */
#ifndef KNOCKON_QUERY_APPLICATION_H
#define KNOCKON_QUERY_APPLICATION_H

#include "query/thing.h"

/* The folder of its chart, or of the innermost layer that lists its file, or else of the file itself. */
Str thing_application(Snapshot *snapshot, const Thing *thing);
/* The resource, job or service that it stands in. False when there is none but itself. */
bool thing_owner(Snapshot *snapshot, const Thing *thing, Thing *owner);

#endif
