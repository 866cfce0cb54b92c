/* The first rule of proof, for names: a rename is sure when the thing stayed what it was, and nothing else
 * claims either name. */
#ifndef KNOCKON_INFER_RENAMES_H
#define KNOCKON_INFER_RENAMES_H

#include "links/view.h"

/* Adds one for each entity of a paired model that lost its name. */
void infer_renames(Linker *linker, Intents *intents);

#endif
