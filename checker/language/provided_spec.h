/* What the `provided` section of a rule file says: targets that are made outside the repository. */
#ifndef KNOCKON_LANGUAGE_PROVIDED_SPEC_H
#define KNOCKON_LANGUAGE_PROVIDED_SPEC_H

#include "ocl/expr.h"

typedef struct EntityType EntityType;

/* Where the entity that provides must stand, seen from the reference. */
typedef enum ProviderPlace {
    PROVIDER_OTHER,  /* in another document */
    PROVIDER_NEAR,   /* in another document of its unit or its folder */
    PROVIDER_AROUND, /* in its own document */
    PROVIDER_ANY,
} ProviderPlace;

typedef struct Provision {
    StrList names;        /* globs of KIND/NAME or of a path; <a> stands for the provider's attribute */
    const EntityType *by; /* NULL when it takes no provider */
    const Formula *when;  /* about the provider; may be NULL */
    ProviderPlace place;
    StrList agree; /* attributes that the provider and the reference must not differ in */
    bool is_sure, is_built_in;
    bool is_for_new_only; /* it says nothing of a target that was here */
} Provision;

typedef VEC(Provision) Provisions;

#endif
