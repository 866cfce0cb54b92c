/* A pack may take any word for a path, as in `run: sh ci/test.sh`. Such entities are many, and in an
 * unchanged file one matters only when the change takes away what it names. A type is filtered when it is a
 * pack's, and all that rules do with it is to infer paths. */
#ifndef KNOCKON_MODEL_PATH_FILTER_H
#define KNOCKON_MODEL_PATH_FILTER_H

#include "model/entity.h"

typedef enum Sifting {
    SIFTING_NONE,
    SIFTING_UNCHANGED, /* a rule also cares when the author redirects one */
    SIFTING_ALL,
} Sifting;

typedef struct PathFilter {
    const Sifting *by_type;
    StrList lost_names; /* the last component of each file or folder that the head lacks */
} PathFilter;

/* The arena owns it. Without a base, or when the set reads everything, nothing is filtered. */
const PathFilter *path_filter_new(Arena *arena, const RuleSet *rules, const ChangeSet *set);

/* Whether to look for the type in the file at all, and then in one of its strings. The filter may be NULL. */
bool path_filter_admits_type(const PathFilter *path_filter, const EntityType *type, const ModelFile *file);
bool path_filter_admits_text(const PathFilter *path_filter, const EntityType *type, const ModelFile *file,
                             Str text);

#endif
