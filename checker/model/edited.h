/* The model of a change with some files of its head rewritten. */
#ifndef KNOCKON_MODEL_EDITED_H
#define KNOCKON_MODEL_EDITED_H

#include "model/model.h"
#include "source/edited.h"

/* It has the intents of `earlier`, whose arena owns it, and shares with it the files that the edits cannot
 * bear on. A file of the head has the same id in both. NULL as for model_read. */
Model *model_with_edits(const Model *earlier, const NewBytes *edits, size_t count, Error *error);

#endif
