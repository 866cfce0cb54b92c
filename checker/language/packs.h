/* The rule files under rules/, which the build embeds. */
#ifndef KNOCKON_LANGUAGE_PACKS_H
#define KNOCKON_LANGUAGE_PACKS_H

#include "support/str.h"

typedef struct BuiltinPack {
    const char *name, *file; /* a pack may have several files, which stand together */
    Str text;
} BuiltinPack;

/* Ends with an entry whose name is NULL. */
extern const BuiltinPack BUILTIN_PACKS[];

#endif
