/* Captions and their boxes, as HTML-like labels of Graphviz. The arena owns every result. */
#ifndef KNOCKON_REPORTERS_DIAGRAM_LABELS_H
#define KNOCKON_REPORTERS_DIAGRAM_LABELS_H

#include "reporters/diagram/captions.h"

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
Str label_folded(Arena *arena, const Result *result, const Folded *folded);
/* The title, the legend and the rules' reasons. */
Str label_heading(Arena *arena, const Result *result, const Legend *legend);

#endif
