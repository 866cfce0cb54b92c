/* What the text around a word shows it to be, where no rule reads it. */
#ifndef KNOCKON_MENTIONS_OTHER_WORDS_H
#define KNOCKON_MENTIONS_OTHER_WORDS_H

#include "model/model.h"
#include "yaml/scalar.h"

/* Whether it is a step of a path to a file or folder that is there, a program's package, or the image that a
 * Dockerfile starts from. The file must have its syntax. */
bool word_is_of_another_sort(Model *model, const ModelFile *file, Span word);

#endif
