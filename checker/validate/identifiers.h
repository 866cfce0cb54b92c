/* Renames in files of a format that no rule knows, where only an entity marked `identified` tells what has a
 * name. */
#ifndef KNOCKON_VALIDATE_IDENTIFIERS_H
#define KNOCKON_VALIDATE_IDENTIFIERS_H

#include "model/model.h"

/* The names in a changed file of the head that were surely renamed, and that nothing there has any more.
 * Their entities lie in a copy of the file, which the model's arena owns. */
Fields renamed_identifiers(Model *model, const ModelFile *file);

#endif
