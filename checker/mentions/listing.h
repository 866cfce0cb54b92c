/* Which occurrences a reader is shown, and in what order. */
#ifndef KNOCKON_MENTIONS_LISTING_H
#define KNOCKON_MENTIONS_LISTING_H

#include "mentions/likely.h"

typedef VEC(const Occurrence *) OccurrenceList;

/* The mentions and references, one for each place: configuration before scripts before prose, and the nearest
 * first. Without `wants_all`, only those that are likely to matter. The model's arena owns the list. */
OccurrenceList occurrences_to_list(Model *model, const Occurrences *occurrences, bool wants_all);

#endif
