/* The first rule of proof, for deletions: a file is surely gone when nothing came that could take its place.
 */
#ifndef KNOCKON_INFER_REMOVALS_H
#define KNOCKON_INFER_REMOVALS_H

#include "links/view.h"

/* Adds one for each deleted file. The linker's model has taken the moves. */
void infer_removals(Linker *linker, Intents *intents);

#endif
