/* Text that no rule reads, and that spells out a missing target: a template, a script, a manual or an unknown
 * tool's file. What it does is unknown, so it may well make the target. */
#ifndef KNOCKON_VALIDATE_SPELLED_H
#define KNOCKON_VALIDATE_SPELLED_H

#include "validate/instance.h"

/* The name that the reference seeks; or its path from the root, and then each missing folder around that. */
StrList missing_names(Validation *validation, const Instance *instance);
/* Whether a word of that file may mean the path. */
bool word_spells_path(Str word, const SourceFile *file, Str path);

/* The first such file, or NULL. It may search the whole head. */
const SourceFile *file_spelling_target(Validation *validation, const Instance *instance);

#endif
