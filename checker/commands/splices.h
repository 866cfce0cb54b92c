/* Edits of one text that were made one after another, all kept as ranges of the original. */
#ifndef KNOCKON_COMMANDS_SPLICES_H
#define KNOCKON_COMMANDS_SPLICES_H

#include "yaml/scalar.h"

typedef struct Splice {
    Span range;
    Str text;
} Splice;

/* In order, and apart. */
typedef VEC(Splice) Splices;

Str splices_apply(Arena *arena, const Splices *splices, Str original);

/* Adds one whose range is of the original. False when it overlaps another. */
bool splices_add(Arena *arena, Splices *splices, Splice splice);

/* Adds `later`, whose ranges are of the text that `splices` give. Those that overlap become one. */
void splices_compose(Arena *arena, Splices *splices, const Splices *later);

/* Where an offset of the edited text is in the original. Inside a replacement, that is where it starts. */
size_t splices_original_offset(const Splices *splices, size_t offset);

/* The one splice that makes `after` of `before`, in whole characters. */
Splice splice_between(Str before, Str after);

#endif
