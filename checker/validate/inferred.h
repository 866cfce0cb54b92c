/* Links that no rule states, and that only the base shows. They give way to whatever knows better. */
#ifndef KNOCKON_VALIDATE_INFERRED_H
#define KNOCKON_VALIDATE_INFERRED_H

#include "validate/instance.h"
#include "yaml/scalar.h"

/* Whether a key, or an end of a stated link, covers some of that part of a scalar. */
bool part_is_known(Validation *validation, ModelFile *file, uint32_t node, Span part);
/* Whether the node lies in an entity with that mark. */
bool node_is_marked(Validation *validation, ModelFile *file, uint32_t node, Mark mark);

/* False where a stated link reads the same text, or a mark says that it means something else. */
bool inferred_link_applies(Validation *validation, const Instance *instance);

#endif
