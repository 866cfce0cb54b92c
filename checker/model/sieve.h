/* A pack may take any word for a path, as in `run: sh ci/test.sh`. Such entities are many, and in an
 * unchanged file one matters only when the change takes away what it names. A type is sifted when it is a
 * pack's, and all that rules do with it is to infer paths. */
#ifndef KNOCKON_MODEL_SIEVE_H
#define KNOCKON_MODEL_SIEVE_H

#include "model/entity.h"

typedef enum Sifting {
    SIFTING_NONE,
    SIFTING_UNCHANGED, /* a rule also cares when the author redirects one */
    SIFTING_ALL,
} Sifting;

typedef struct Sieve {
    const Sifting *by_type;
    StrList lost_names; /* the last component of each file or folder that the head lacks */
} Sieve;

/* The arena owns it. Without a base, or when the set reads everything, nothing is sifted. */
const Sieve *sieve_new(Arena *arena, const RuleSet *rules, const ChangeSet *set);

/* Whether to look for the type in the file at all, and then in one of its strings. The sieve may be NULL. */
bool sieve_admits_type(const Sieve *sieve, const EntityType *type, const ModelFile *file);
bool sieve_admits_text(const Sieve *sieve, const EntityType *type, const ModelFile *file, Str text);

#endif
