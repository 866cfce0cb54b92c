/* Which scopes get a frame. One that holds only edits tells nothing that their boxes do not, so a frame is
 * for a scope that left a choice, has no repair, or had to be solved together with another. */
#ifndef KNOCKON_REPORTERS_DIAGRAM_FRAMES_H
#define KNOCKON_REPORTERS_DIAGRAM_FRAMES_H

#include "reporters/diagram/fold.h"

typedef enum FrameKind { FRAME_GROUP, FRAME_SCOPE, FRAME_INTERSECT } FrameKind;

typedef struct Frame {
    FrameKind kind;
    size_t parent; /* an earlier frame, or NO_INDEX */
    Str title;     /* knockon's own words, which need no escapes */
} Frame;

/* No frame is empty. Both arrays are indexed like the outline's nodes, and hold a frame's index or NO_INDEX.
 */
typedef struct Frames {
    VEC(Frame) frames;
    size_t *of_node;
    size_t *of_fold; /* of the "and 37 more" under that node */
} Frames;

/* The arena owns the result. */
Frames frames_of(Arena *arena, const Result *result, const Outline *outline);

#endif
