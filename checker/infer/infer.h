/* Reads from a diff what its author meant. Only front ends include this stage. */
#ifndef KNOCKON_INFER_INFER_H
#define KNOCKON_INFER_INFER_H

#include "engine/engine.h"

/* Fills `intents` and `parsed` of a request that has its rules and its set. The arena, which must be the one
 * that the engine gets, owns both. Fails as the engine would on a file that it cannot check. */
bool infer_intents(Arena *arena, Request *request, Error *error);

#endif
