/* The steps past the paper: the fewest edits, then the nearest values, or the reason why there are none. */
#ifndef KNOCKON_ADJUST_MINIMIZE_H
#define KNOCKON_ADJUST_MINIMIZE_H

#include "adjust/session.h"

/* Goes on from the last solution to one with the fewest edits, on the coarsest grain that allows so few. True
 * when it is proved that no values that can be written take fewer. `least` is a known lower bound. */
bool minimize_edits(Session *session, size_t least);
/* Goes on to the nearest values, changing only these cells and making at most `most_edits` edits. */
void minimize_distance(Session *session, const Indexes *cells, size_t most_edits);
/* For a group whose last question had no solution: fills in the few instances and bounds that conflict. */
void explain_conflict(Session *session, GroupPlan *plan);

#endif
