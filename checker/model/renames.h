/* Looks up what the intents say of an entity or a folder. */
#ifndef KNOCKON_MODEL_RENAMES_H
#define KNOCKON_MODEL_RENAMES_H

#include "model/model.h"
#include "proof/signs.h"

/* Absent for a type without a name. */
Str entity_name(const Entity *entity);
bool entity_is_renamed(const Entity *entity);

/* The model borrows the intents. It passes over one that names no file or entity of the base. */
void model_take_intents(Model *model, const Intents *intents);
/* For an entity, a file or a folder of the base. NULL when none names it. */
const Intent *model_intent(const Model *model, const Entity *old);
const Intent *model_folder_intent(const Model *model, Str folder);

/* None for a sure intent, or for NULL. */
Signs intent_signs(const Intent *intent);
/* For an entity of the head. None when it kept its name. */
Signs rename_signs(const Model *model, const Entity *entity);
/* The entity, or the one above it, whose rename is only a guess. NULL when all are sure. */
const Entity *guessed_rename_around(const Model *model, const Entity *entity);

/* The file's entity for one that another model extracted from the same bytes. NULL when it has none. */
const Entity *file_find_alike(const ModelFile *file, const Entity *other);

#endif
