/* One value that several entities share, as through an anchor, is one edit. */
#ifndef KNOCKON_RESULT_SHARED_EDITS_H
#define KNOCKON_RESULT_SHARED_EDITS_H

#include "adjust/plan.h"

/* Maps the address of each repair that needs no edit of its own to the Repair whose edit covers it. The plan
 * has been verified. */
Map find_shared_edits(Arena *arena, const Plan *plan);

#endif
