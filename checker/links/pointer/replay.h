/* The way that a pointer took in the base, taken again in the head, through whatever was renamed or moved. */
#ifndef KNOCKON_LINKS_POINTER_REPLAY_H
#define KNOCKON_LINKS_POINTER_REPLAY_H

#include "links/pointer/walk.h"

typedef struct Replay {
    Branches way;      /* what each step leads to now, as far as that is still there */
    StrList names;     /* what each of those steps must say, without escapes */
    Entities changes;  /* stand for the keys and items of the base that were renamed, moved or lost */
    bool is_lost;      /* a step that the pointer needs is gone */
    bool is_displaced; /* and another item has taken its index */
} Replay;

/* `end` is where `old_legs` led in the base. `legs` are the head's, and `root` is what became of the start.
 */
Replay pointer_replay(Outline *outline, const PointerSpec *spec, const Legs *old_legs, const Legs *legs,
                      Branch *end, Branch *root);

#endif
