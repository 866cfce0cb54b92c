/* Expressions as Z3 formulas. Each case mirrors one in ocl/evaluate.c. */
#ifndef KNOCKON_ADJUST_ENCODE_H
#define KNOCKON_ADJUST_ENCODE_H

#include "adjust/symbol.h"

/* Makes `self` the first of the formula's variables, before any part of it is encoded. */
void encode_begin(Encoder *encoder, const Formula *formula, const Entity *self);
/* Undefined once the encoder has passed its limit of work. */
Symbol encode(Encoder *encoder, const Expr *expr);
/* As symbol_of_field, but a value that is made from others follows them. */
Symbol encode_field(Encoder *encoder, Field field);

#endif
