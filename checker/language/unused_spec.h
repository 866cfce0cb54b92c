/* What the `unused` key of a pack's thing says: which of them `knockon unused` may list when nothing names
 * them. rules/kubernetes/things.yaml explains each key. Members that are pointers may be NULL, but for
 * `type`. */
#ifndef KNOCKON_LANGUAGE_UNUSED_SPEC_H
#define KNOCKON_LANGUAGE_UNUSED_SPEC_H

#include "ocl/expr.h"
#include "support/regex.h"
#include "yaml/query.h"

typedef struct Attribute Attribute;
typedef struct EntityType EntityType;

typedef struct EntityFilter {
    const EntityType *type;
    const Formula *when;  /* over the entity */
    const Formula *where; /* over its YAML */
    const Attribute *namespace;
} EntityFilter;

typedef struct UnusedSpec {
    EntityFilter filter;
    Str reason;

    EntityFilter beside;
    VEC(EntityFilter) unseen_readers;
    const Regex *except_namespaces;
    VEC(const Query *) labels;
    const Regex *plain_labels;

    const Regex *read_unnamed;
    bool is_local;
    const EntityType *listed_by;
} UnusedSpec;

#endif
