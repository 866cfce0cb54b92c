/* The `references` section. Each item is short for a rule file, whose text a pack gives under `expansions`.
 */
#ifndef KNOCKON_LANGUAGE_LOAD_REFERENCES_H
#define KNOCKON_LANGUAGE_LOAD_REFERENCES_H

#include "language/loader.h"

/* The texts of the rule files that the current file's references stand for. It needs every type's attributes.
 */
StrList expand_references(Loader *loader);

#endif
