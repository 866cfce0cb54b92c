/* Where a key of the base went, when the change took it to another file or section. */
#ifndef KNOCKON_MODEL_RELOCATION_H
#define KNOCKON_MODEL_RELOCATION_H

#include "model/outline.h"

/* Start with {.outline = outline, .spec = spec}. The model's arena owns everything. */
typedef struct Relocations {
    Outline *outline;
    const PointerSpec *spec;
    bool is_indexed;
    Map by_key, features;
    Branches new_files;
} Relocations;

typedef struct Relocation {
    Branch *branch; /* NULL when there is no such place, or several */
    size_t depth;   /* how many steps of the old way it stands for */
    bool is_sure;
} Relocation;

/* `way` leads from the root of a file of the base down to what a pointer named. */
Relocation relocation_of(Relocations *relocations, const Branches *way);

#endif
