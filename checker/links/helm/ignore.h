/* The rules of a .helmignore file, which are not git's. */
#ifndef KNOCKON_LINKS_HELM_IGNORE_H
#define KNOCKON_LINKS_HELM_IGNORE_H

#include "support/str.h"

/* Whether the rules in `text` keep a file out of its chart. The path starts at the chart's folder. */
bool helmignore_excludes(Str text, Str path);

#endif
