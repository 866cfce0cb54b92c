/* The files that could not be read, and which of them the reader has to look at. */
#ifndef KNOCKON_RESULT_SKIPPED_H
#define KNOCKON_RESULT_SKIPPED_H

#include "result/builder.h"

/* A file needs a look when the result has a mention in it, when it is deployed with one of the leaders and
 * may spell that one's value, or when the change broke it. */
void add_skipped(Builder *builder, Linker *linker, const Fields *leaders);

#endif
