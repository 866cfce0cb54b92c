/* What the `pointer` key of a link says. */
#ifndef KNOCKON_LANGUAGE_POINTER_SPEC_H
#define KNOCKON_LANGUAGE_POINTER_SPEC_H

#include "ocl/expr.h"
#include "yaml/pointer.h"

typedef struct Attribute Attribute;

typedef struct PointerSpec {
    const Attribute *attribute;
    PointerSyntax syntax;
    const Formula *action;   /* NULL when it only reads */
    const Formula *others;   /* the pointers that write to the same target */
    StrList names;           /* the keys that tell a list's items apart */
    StrList open;            /* the keys with which a mapping may hold more than it shows */
    const struct Link *file; /* the path link that the reference starts with, or NULL */

    /* No file has entities of these two. They are made for the steps and the keys that a finding needs. */
    const struct Place *step_place, *key_place;
} PointerSpec;

enum { KEY_NAME, KEY_POSITION };

#endif
