/* Proposes, by likeness, which entity took which one's place under another name. */
#ifndef KNOCKON_INFER_ENTITY_PAIRS_H
#define KNOCKON_INFER_ENTITY_PAIRS_H

#include "model/candidates.h"

/* Above a half, which entities of one shape reach without sharing any value. */
#define ALIKE 0.62

/* From 0 to 1. */
double content_likeness(const Candidate *old, const Candidate *new);

/* Pairs all that changed in a model that has only been read. */
void propose_entity_pairs(Model *model);

#endif
