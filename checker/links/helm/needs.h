/* What a template does when a key that it reads has no value. */
#ifndef KNOCKON_LINKS_HELM_NEEDS_H
#define KNOCKON_LINKS_HELM_NEEDS_H

#include "links/helm/reads.h"

typedef enum Need {
    NEED_NONE,    /* it asks first, or has a default */
    NEED_VALUE,   /* it writes nothing where the value should be */
    NEED_SECTION, /* it reads on, through the key */
} Need;

Need use_need(const ValueUse *use);

/* Whether a path of the head had a default in the base, and has none now. */
bool value_path_is_lost(ValuePath *path);

#endif
