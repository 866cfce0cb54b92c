/* Tells which entity of the base became which entity of the head: by its key, and failing that, as the
 * intents say. */
#ifndef KNOCKON_MODEL_MATCH_H
#define KNOCKON_MODEL_MATCH_H

#include "model/leftovers.h"

/* Pairs the entities of one kind, under one parent, whose names only one revision has. */
typedef struct Renamer {
    void (*pair)(const Model *model, Arena *scratch, const Sides *leftovers);
    const Model *model;
} Renamer;

/* Pairs the entities of the changed files. */
void match_revisions(Model *model, Renamer renamer);
/* Pairs everything inside an entity of the head that has its counterpart. */
void match_inside(const Entity *parent, Renamer renamer);
/* Fills `changed`, once all is paired. */
void match_finish(Model *model);

/* The same two for entities that are no part of the model, and so have no intents. */
void match_files(const ModelFile *old, const ModelFile *new);
void match_children(const Entity *parent);

/* Whether it was added, removed, moved to another file or given other values. */
bool entity_differs(const Entity *entity);
/* The same, whatever file it is in. */
bool entity_values_differ(const Entity *entity);

#endif
