/* Takes a unit through the steps of its `build`, from the innermost layers outwards. */
#ifndef KNOCKON_LAYERS_STEPS_H
#define KNOCKON_LAYERS_STEPS_H

#include "layers/draft.h"

/* Whether any layer of the view's unit does more than gather documents and transform them. It reads no
 * documents. */
bool unit_has_steps(const View *view);

/* `reader` gives the PieceArena that owns the result. It has no drafts when the revision lacks the unit. */
Build build_unit(const View *view, const PieceReader *reader);

#endif
