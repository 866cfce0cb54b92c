/* "# knockon: ignore RULE" comments. */
#ifndef KNOCKON_VALIDATE_IGNORES_H
#define KNOCKON_VALIDATE_IGNORES_H

#include "validate/instance.h"

typedef struct Ignore {
    size_t line_start; /* of the line that it silences */
    size_t start;      /* of the comment */
    Str rules;
} Ignore;

typedef VEC(Ignore) Ignores;

/* The comments of a file that is not skipped. The validation owns them. */
const Ignores *ignores_of(Validation *validation, ModelFile *file);
bool ignore_names(const Ignore *ignore, const Rule *rule);

bool ignores_field(Validation *validation, const Rule *rule, Field field);
bool ignores_offset(Validation *validation, const Rule *rule, ModelFile *file, size_t offset);

#endif
