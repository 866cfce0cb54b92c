/* The built-in packs as the build has parsed them; see yaml/image.h. */
#ifndef KNOCKON_LANGUAGE_PACK_IMAGES_H
#define KNOCKON_LANGUAGE_PACK_IMAGES_H

#include "support/str.h"

/* Parallel to BUILTIN_PACKS. */
extern const Str PACK_IMAGES[];

#endif
