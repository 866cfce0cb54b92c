/* The names that a change takes away. */
#ifndef KNOCKON_MENTIONS_CHANGED_NAMES_H
#define KNOCKON_MENTIONS_CHANGED_NAMES_H

#include "mentions/name.h"
#include "model/model.h"

/* Renamed and removed things, and moved and deleted paths. A folder stands for what went with it. No number
 * or version is a name. The model's arena owns the list. */
SoughtNames changed_names(Model *model);

#endif
