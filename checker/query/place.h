/* What is written at a place. These give it as it stands; thing_definitions leads on from a reference. */
#ifndef KNOCKON_QUERY_PLACE_H
#define KNOCKON_QUERY_PLACE_H

#include "query/thing.h"

/* Lines and columns start at 1, and columns count code points. */
typedef struct TypedPlace {
    Str file; /* as typed */
    uint32_t line;
    uint32_t column; /* 0 for the whole line */
} TypedPlace;

/* Reads FILE:LINE or FILE:LINE:COLUMN. False for any other text. */
bool place_parse(Str text, TypedPlace *place);

/* A name is a definition or a reference that the rules know, or else a key or a word. A value is a whole
 * scalar, or a part of one that a rule reads and that the offset is inside of. */
typedef enum Wanted { WANT_NAME, WANT_VALUE } Wanted;

/* The innermost one at a byte of snapshot_text, or that ends just before it. False when there is none. */
bool thing_at(Snapshot *snapshot, ModelFile *file, size_t offset, Wanted wanted, Thing *thing);
/* Those that start within the span of a line. */
Things things_on_line(Snapshot *snapshot, ModelFile *file, Span line, Wanted wanted);

#endif
