/* The steps that put single values into documents: from the layer itself, or from another document. */
#ifndef KNOCKON_LAYERS_WRITES_H
#define KNOCKON_LAYERS_WRITES_H

#include "layers/draft.h"

/* The entities are the step's, in `layer`. */
void step_write(Build *build, const Drafts *drafts, const Inclusion *layer, const WriteStep *step,
                const Entities *entities);
/* False when it finds no copy to make. Where a source cannot be found, its destinations become unknown. */
bool step_copy(Build *build, const Drafts *drafts, const Inclusion *layer, const CopyStep *step,
               const Entity *entity);

#endif
