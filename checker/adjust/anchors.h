/* Values that several cells share through a YAML anchor. One edit of the anchor changes them all; otherwise
 * only an alias can be edited, by replacing it. */
#ifndef KNOCKON_ADJUST_ANCHORS_H
#define KNOCKON_ADJUST_ANCHORS_H

#include "adjust/repair.h"

/* The node that holds the field's text, the same for all of its aliases. NULL in a file without any. */
const Node *anchor_of(Model *model, Field field);

typedef struct Sharer {
    size_t position;     /* among the fields that were given */
    size_t same_alias;   /* the first sharer that reads through the same alias; its own index if none does */
    bool may_edit_alone; /* with the others of its alias */
} Sharer;

typedef struct SharedValue {
    VEC(Sharer) sharers;
    bool may_edit_anchor; /* these are all of its uses */
} SharedValue;

typedef VEC(SharedValue) SharedValues;

/* The values among these that are no plain case of one cell and one edit. `arena` owns the result. */
SharedValues find_shared_values(Arena *arena, Model *model, const Fields *fields);

/* Repairs that were made as one edit, such as that of an anchor, have the same key. The repair has been made.
 */
Str repair_site_key(Arena *arena, const Repair *repair, bool at_anchor);

#endif
