/* Renaming a folder, or a file within its folder, brings no two files nearer to each other, and takes none
 * further apart. Only what reads paths can tell. */
#ifndef KNOCKON_MODEL_DISTANCES_H
#define KNOCKON_MODEL_DISTANCES_H

#include "model/model.h"

/* Whether that is all that became of the file's path. It may be of either revision, or a copy. */
bool file_is_renamed_in_place(Model *model, const ModelFile *file);
/* Whether that is all that became of the entity. */
bool entity_is_in_renamed_place(Model *model, const Entity *entity);

#endif
