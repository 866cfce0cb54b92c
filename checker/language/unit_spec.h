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

/* The entities of a type for which a condition holds. */
typedef struct TypeCondition {
    const EntityType *type;
    const Formula *when;
} TypeCondition;

typedef VEC(TypeCondition) TypeConditions;

/* Which files of an included folder count. Each part may be absent. */
typedef struct FolderFilter {
    const Attribute *ignore_file;   /* of the root: the name of files in the syntax of .gitignore */
    const Attribute *only, *except; /* of the root: a glob whose stars also match slashes */
} FolderFilter;

/* The conditions are about the root, and false when they are NULL. */
typedef struct UnitSpec {
    const EntityType *root;
    const Formula *includes, *adds;
    const Formula *amends; /* an included file whose root an outermost one edits, and does not lie over */
    const Formula *outermost, *component, *open, *folders, *subfolders;
    VEC(Transform) transforms;
    const Attribute *each_folder; /* a glob. Each matching folder without a layer is a unit. May be NULL. */
    FolderFilter filter;
    TypeConditions verbatim; /* references that it does not rewrite when it renames their target */
    TypeConditions late;     /* references of a layer that see what its own patches and transforms did */
    const BuildSpec *build;  /* NULL when it deploys its files as they are written */
} UnitSpec;

#endif
