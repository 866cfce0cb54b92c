/* Names that a format compares without their case. Only the letters of ASCII are folded. */
#ifndef KNOCKON_MODEL_SPELLING_H
#define KNOCKON_MODEL_SPELLING_H

#include "language/rules.h"

/* Whether both attributes ignore case, and the two texts differ in nothing else. */
bool spellings_agree(const Attribute *left, Str left_text, const Attribute *right, Str right_text);

/* The key under which an index of the attribute lists the value. It borrows from `value` or the arena. */
Str spelling_key(Arena *arena, const Attribute *attribute, const Value *value);

#endif
