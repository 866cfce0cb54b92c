/* The first rule of proof, for paths: a file has moved when it keeps its text or its definitions, and a
 * folder when its files have, and nothing else claims either path. */
#ifndef KNOCKON_INFER_MOVES_H
#define KNOCKON_INFER_MOVES_H

#include "model/model.h"

/* Adds one for each moved file and for the folders that they left. The model has taken the renames, and
 * `pairs` is what infer/file_pairs.h gave. */
void infer_moves(Model *model, const Map *pairs, Intents *intents);

#endif
