/* How much each part of the user's own rules matches, and why one matches nothing. */
#ifndef KNOCKON_CENSUS_CENSUS_H
#define KNOCKON_CENSUS_CENSUS_H

#include "validate/validation.h"

typedef struct CensusRow {
    const char *sort; /* "type", "link", "constraint" or "reference" */
    Str name;
    const Rule *rule; /* NULL for a type or a reference */
    Str counts;       /* "3 references, 2 with a target" */
} CensusRow;

typedef struct CensusWarning {
    const OwnPart *part;
    Str text;
} CensusWarning;

/* Its text is not yet escaped. */
typedef struct Census {
    VEC(CensusRow) rows;
    VEC(CensusWarning) warnings;
} Census;

/* The model must have no base, as under --all. Its arena owns the result, and a limit sets its error. */
Census census_take(Validation *validation);

#endif
