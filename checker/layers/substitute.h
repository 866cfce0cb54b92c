/* The step that puts the values of variables in place of their uses, as Flux's postBuild does. */
#ifndef KNOCKON_LAYERS_SUBSTITUTE_H
#define KNOCKON_LAYERS_SUBSTITUTE_H

#include "layers/draft.h"

/* A use stays as it is written unless `variables` give it exactly one value. No repair edits a value through
 * a use, since the variable has other uses too. */
void step_substitute(Build *build, const Drafts *drafts, const SubstituteStep *step,
                     const Entities *variables);

#endif
