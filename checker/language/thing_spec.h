/* What the `things` section of a rule file says: which entities people ask for as KIND/NAME. */
#ifndef KNOCKON_LANGUAGE_THING_SPEC_H
#define KNOCKON_LANGUAGE_THING_SPEC_H

#include "language/unused_spec.h"
#include "yaml/query.h"

typedef struct KindAlias {
    Str alias, kind;
} KindAlias;

/* What a format allows as a name. */
typedef struct ValidName {
    const Formula *when; /* may be NULL */
    const Regex *pattern;
    Str expected; /* the same in words */
} ValidName;

typedef struct ThingSpec {
    const EntityType *type;
    const Formula *when; /* may be NULL */
    Str kind;            /* absent when `kind_from` gives it */
    const Attribute *kind_from, *name, *namespace;
    VEC(KindAlias) aliases;
    VEC(const Query *) awaited; /* from a document to the entries that only wait for such a thing */
    VEC(UnusedSpec) unused;
    VEC(ValidName) forms; /* the first that applies decides */
    bool is_interface;    /* a program finds it by its name, which so stays when its application is renamed */
    bool is_dotted;       /* its name starts with those of the things of its type around it */
    bool is_minor;        /* a bare name means it only when nothing else has that name */
    bool is_made;         /* a controller makes it, because of the thing around it */
} ThingSpec;

#endif
