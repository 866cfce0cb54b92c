/* The names that a change takes away and that no rule knows: keys, and words that were replaced. */
#ifndef KNOCKON_MENTIONS_CHANGED_WORDS_H
#define KNOCKON_MENTIONS_CHANGED_WORDS_H

#include "mentions/name.h"
#include "model/model.h"

/* Those of one file, of which both versions have been read. The model's arena owns them. */
SoughtNames changed_words(Model *model, ModelFile *old, ModelFile *new);

#endif
