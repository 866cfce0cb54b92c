/* From the THING or PLACE that someone typed to what they mean. */
#ifndef KNOCKON_QUERY_RESOLVE_H
#define KNOCKON_QUERY_RESOLVE_H

#include "query/named.h"
#include "query/place.h"

/* Paths are as typed: absolute, or from the current folder. */
typedef struct ThingRequest {
    Str text;
    Str in, namespace; /* absent unless given */
} ThingRequest;

typedef enum Resolved {
    RESOLVED_NOTHING,   /* the things are near misses or dangling references, if there are any */
    RESOLVED_ONE,       /* there is exactly one thing */
    RESOLVED_PER_UNIT,  /* one reference, which has several definitions */
    RESOLVED_AMBIGUOUS, /* the things are the candidates */
} Resolved;

typedef struct Resolution {
    Resolved outcome;
    Things things;
    Str problem; /* unless there is one thing, a printable sentence to put before their list */
} Resolution;

/* A place, KIND/NAME, a bare name or a path. A reference, a patch or an override gives its definition. */
Resolution resolve_thing(Snapshot *snapshot, const ThingRequest *request);
/* FILE:LINE or FILE:LINE:COLUMN. It gives what is written there, also for a reference. */
Resolution resolve_place(Snapshot *snapshot, Str text, Wanted wanted);

/* FILE:LINE:COLUMN from the root, or the path of a file or folder. It is printable. */
Str thing_place(Snapshot *snapshot, const Thing *thing);
/* Fills in the error with the problem and, line by line, the things as places. Always false. */
bool resolution_fail(Snapshot *snapshot, const Resolution *resolution, Error *error);

#endif
