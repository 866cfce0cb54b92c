/* The files of a folder. */
#ifndef KNOCKON_MODEL_FOLDERS_H
#define KNOCKON_MODEL_FOLDERS_H

#include "model/model.h"

/* The files below a folder, which stand together in a snapshot. They borrow the set's list. */
SourceFiles files_below(const Model *model, Str folder, Revision revision);

#endif
