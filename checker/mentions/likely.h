/* Which mentions matter to someone who did not ask for a search. */
#ifndef KNOCKON_MENTIONS_LIKELY_H
#define KNOCKON_MENTIONS_LIKELY_H

#include "mentions/occurrences.h"

/* By occurrence. The model's arena owns the array. */
const bool *likely_occurrences(Model *model, const Occurrences *occurrences);

/* By its name. */
bool source_is_prose(const SourceFile *file);

#endif
