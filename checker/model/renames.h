/* The evidence that an entity of the head is its counterpart under another name. */
#ifndef KNOCKON_MODEL_RENAMES_H
#define KNOCKON_MODEL_RENAMES_H

#include "evidence/signs.h"
#include "model/model.h"

bool entity_is_renamed(const Entity *entity);

/* The signs for this one rename; none when the entity kept its name. They are worked out once, in the model's
 * arena. */
Signs rename_signs(Model *model, const Entity *entity);

/* The entity, or the one above it, whose rename is thin. NULL when all are sure. */
const Entity *thinly_renamed(Model *model, const Entity *entity);

/* Whether it, or one above it, merely took another's place. */
bool entity_is_successor(Model *model, const Entity *entity);
/* Whether the file's folder had another entity with this one's key in the base. Its type needs a name. */
bool folder_had_namesake(Model *model, const ModelFile *file, const Entity *entity);

#endif
