/* The words and looks of a diagram, as HTML-like labels of Graphviz. The arena owns every result. */
#ifndef KNOCKON_REPORTERS_DIAGRAM_LABELS_H
#define KNOCKON_REPORTERS_DIAGRAM_LABELS_H

#include "reporters/diagram/fold.h"

#define INK_PLAIN "#1f2328"
#define INK_FAINT "#656d76"
#define INK_CHANGED "#0b57b8"
#define INK_EDITED "#14702f"
#define INK_BROKEN "#9a4f00"
#define INK_CONFLICT "#c01524"
#define INK_INTERSECT "#6f3cc3"
#define FILL_BROKEN "#fff1d6"
#define FILL_CONFLICT "#ffe9e7"

/* What the picture uses, and so what its legend explains. */
typedef struct Legend {
    bool looks[LOOK_COUNT];
    VEC(const RuleInfo *) rules; /* of each oval */
    bool path;
    size_t edges_left_out;
} Legend;

/* A value with its box, for a node that has no shape of its own. */
Str label_value(Arena *arena, const Result *result, const GraphValue *value);
Str label_constraint(Arena *arena, const GraphConstraint *constraint);
/* "and 37 more", and what they are. */
Str label_folded(Arena *arena, const Result *result, const Folded *folded);
/* The group's id and how it was solved. */
Str label_group(Arena *arena, const Result *result, size_t group);
/* The title, the legend and the rules' reasons. */
Str label_heading(Arena *arena, const Result *result, const Legend *legend);

#endif
