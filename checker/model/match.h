/* Tells which entity of the base became which entity of the head. A pair is only the best reading of the
 * change; renames.h says how well founded it is. */
#ifndef KNOCKON_MODEL_MATCH_H
#define KNOCKON_MODEL_MATCH_H

#include "model/model.h"

/* Pairs the entities of changed files, and fills `changed`. */
void match_revisions(Model *model);

/* Pairs two versions of a file that are no part of the model, and everything in them. */
void match_files(const ModelFile *old, const ModelFile *new);

/* Pairs everything inside an entity of the head that has its counterpart. */
void match_children(const Entity *parent);

/* Whether it was added, removed, moved to another file or given other values. */
bool entity_differs(const Entity *entity);

#endif
