/* Which mentions matter to someone who did not ask for a search. */
#ifndef KNOCKON_MENTIONS_LIKELY_H
#define KNOCKON_MENTIONS_LIKELY_H

#include "mentions/occurrences.h"

/* Those of which some mention could be likely. Most changes have none, and need no search. */
SoughtNames names_worth_a_search(Arena *arena, const SoughtNames *names);

/* By occurrence. The model's arena owns the array. */
const bool *likely_occurrences(Model *model, const Occurrences *occurrences);

#endif
