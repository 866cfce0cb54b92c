/* The values that something may have to follow. */
#ifndef KNOCKON_MODEL_LEADERS_H
#define KNOCKON_MODEL_LEADERS_H

#include "model/model.h"

/* The values of the base that the change took away, and that a link could lead to. The model's arena owns the
 * list. */
Fields changed_leaders(const Model *model);

#endif
