/* The edits that rest on thin evidence, each with its reason. */
#ifndef KNOCKON_RESULT_GUESSES_H
#define KNOCKON_RESULT_GUESSES_H

#include "adjust/plan.h"
#include "result/builder.h"

/* Adds them to the builder's result, but for values that an edit changes anyway. */
void add_guesses(Builder *builder, const Plan *plan);

#endif
