/* "# knockon: ignore RULE" comments. */
#ifndef KNOCKON_VALIDATE_IGNORES_H
#define KNOCKON_VALIDATE_IGNORES_H

#include "validate/instance.h"

bool ignores_field(Validation *validation, const Rule *rule, Field field);
bool ignores_offset(Validation *validation, const Rule *rule, ModelFile *file, size_t offset);

#endif
