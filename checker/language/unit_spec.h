/* What the `units` section of a rule file says. */
#ifndef KNOCKON_LANGUAGE_UNIT_SPEC_H
#define KNOCKON_LANGUAGE_UNIT_SPEC_H

#include "ocl/expr.h"

typedef struct Attribute Attribute;
typedef struct EntityType EntityType;

typedef enum TransformKind { TRANSFORM_SET, TRANSFORM_PREFIX, TRANSFORM_SUFFIX } TransformKind;

/* What a unit's root does to an attribute of everything that it includes. */
typedef struct Transform {
    TransformKind kind;
    const Attribute *target, *value;
} Transform;

typedef struct UnitSpec {
    const EntityType *root;
    const Formula *includes, *adds;
    VEC(Transform) transforms;
} UnitSpec;

#endif
