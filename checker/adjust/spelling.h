/* The text for a new value, in the manner of the old one. */
#ifndef KNOCKON_ADJUST_SPELLING_H
#define KNOCKON_ADJUST_SPELLING_H

#include "model/model.h"

/* The model's arena owns it. Absent when the value is undefined, or is a number that cannot be written. */
Str spell_value(const Model *model, Field field, Value value);

#endif
