/* What the `units` section of a rule file says. */
#ifndef KNOCKON_LANGUAGE_UNIT_SPEC_H
#define KNOCKON_LANGUAGE_UNIT_SPEC_H

#include "ocl/expr.h"

typedef struct Attribute Attribute;
typedef struct BuildSpec BuildSpec;
typedef struct EntityType EntityType;

typedef enum TransformKind { TRANSFORM_SET, TRANSFORM_PREFIX, TRANSFORM_SUFFIX } TransformKind;

/* What a unit's root does to an attribute of everything that it includes. */
typedef struct Transform {
    TransformKind kind;
    const Attribute *target, *value;
} Transform;

/* The references that a unit does not rewrite when it renames their target. */
typedef struct Verbatim {
    const EntityType *type;
    const Formula *when;
} Verbatim;

/* The conditions are about the root, and false when they are NULL. */
typedef struct UnitSpec {
    const EntityType *root;
    const Formula *includes, *adds;
    const Formula *outermost, *component, *open, *folders, *subfolders;
    VEC(Transform) transforms;
    VEC(Verbatim) verbatim;
    const BuildSpec *build; /* NULL when it deploys its files as they are written */
} UnitSpec;

#endif
