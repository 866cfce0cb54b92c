/* What the `package` key of a link says: how a folder of Go templates and their defaults is laid out, and
 * which part the link plays in it. docs/helm.md explains each field. */
#ifndef KNOCKON_LANGUAGE_PACKAGE_SPEC_H
#define KNOCKON_LANGUAGE_PACKAGE_SPEC_H

#include "ocl/expr.h"

typedef struct Attribute Attribute;
typedef struct EntityType EntityType;

typedef struct PackageLayout {
    Str manifest, defaults;   /* names of files in the package's folder */
    Str templates, parts;     /* names of folders in it */
    Str data, shared, loader; /* Values, global, Files */
    Str scopes;               /* Subcharts; may be absent */
    StrList override_files;   /* globs, from the package's folder */

    const EntityType *root, *part, *values, *key, *template, *read, *call, *define;
    const Attribute *root_name, *is_library, *part_name, *use, *key_name;
    const Formula *source;    /* from a part to its root, where a path names it */
    const Formula *overrides; /* from a root to values that lie elsewhere */

    /* Values that do not start at the top, and the keys that they stand under. Both may be NULL. */
    const Attribute *is_inner;
    const Formula *under;
} PackageLayout;

typedef enum PackageRole {
    PACKAGE_HOME,    /* from anything to the package that it lies in */
    PACKAGE_READ,    /* from a template's word to a default */
    PACKAGE_KEY,     /* from a key of other values to a default */
    PACKAGE_SECTION, /* from a key to the part that it configures */
    PACKAGE_CALL,
    PACKAGE_FILE,     /* a path from the package's folder */
    PACKAGE_TEMPLATE, /* a path from its folder of templates */
    PACKAGE_OUTPUT,   /* an ordinary link between values with holes */
} PackageRole;

typedef struct PackageSpec {
    const PackageLayout *layout; /* one object for the links that share it */
    PackageRole role;
} PackageSpec;

#endif
