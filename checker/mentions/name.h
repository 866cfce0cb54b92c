/* A name to search the repository's text for. */
#ifndef KNOCKON_MENTIONS_NAME_H
#define KNOCKON_MENTIONS_NAME_H

#include "model/entity.h"
#include "yaml/scalar.h"

typedef enum NameKind {
    NAME_WORD, /* a name or a value */
    NAME_KEY,  /* of a mapping, or a dotted path of them */
    NAME_PATH, /* of a file or a folder, from the root; it is found in relative spellings too */
} NameKind;

typedef struct SoughtName {
    NameKind kind;
    Str old_text;
    Str new_text; /* absent when the thing was removed, or is only asked about */
    /* Where it reads as `old_text`, which after a rename is in the base. Without an attribute, it is the
     * entity's name. Without an entity, no rule knows the name. */
    Field definition;
    Str file; /* that defines it, to tell what is near; may be absent when there is a definition or a path */
    /* Where the change replaced or removed a name that no rule knows. NULL for any other. */
    ModelFile *old_file;
    Span old_span;
} SoughtName;

typedef VEC(SoughtName) SoughtNames;

#endif
