/* An env file or a JSON patch holds no reference until a unit is built from it. So a unit that the change
 * leaves alone must be built too, when such an input names something that changed. */
#ifndef KNOCKON_LAYERS_INPUTS_H
#define KNOCKON_LAYERS_INPUTS_H

#include "links/view.h"

/* The files that spell the name of a document with one of these fields, other than files of such documents,
 * and the entities that name those files by a path. The linker's arena owns the list. */
Entities inputs_that_name(Linker *linker, const Fields *fields);

#endif
