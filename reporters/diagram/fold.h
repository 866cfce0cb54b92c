/* Chooses the part of a graph that fits in a picture, and counts the rest.
 *
 * Every node hangs in a tree that starts at a changed value. A node is shown only with its way back to that
 * value, so the picture always says why. What is left out is counted at its nearest shown ancestor. */
#ifndef KNOCKON_REPORTERS_DIAGRAM_FOLD_H
#define KNOCKON_REPORTERS_DIAGRAM_FOLD_H

#include "result/result.h"

/* How a value is drawn, most important first. */
typedef enum Look { LOOK_CONFLICT, LOOK_EDITED, LOOK_CHANGED, LOOK_UNTOUCHED, LOOK_COUNT } Look;

typedef struct Folded {
    size_t values[LOOK_COUNT];
    size_t constraints, conflicting_constraints;
} Folded;

typedef struct OutlineNode {
    size_t parent;  /* a node, or Outline.top */
    unsigned depth; /* 1 under the top */
    bool shown;
    Folded folded;
} OutlineNode;

/* `nodes` has the graph's values, then its constraints, then the top: the parent of every tree. */
typedef struct Outline {
    OutlineNode *nodes;
    size_t top;
    unsigned depth;               /* of the deepest node that is shown */
    VEC(const GraphEdge *) edges; /* to be drawn */
    size_t edges_left_out;        /* between shown nodes, when there are too many to follow */
} Outline;

Look look_of(const GraphValue *value);
size_t folded_value_count(const Folded *folded);
bool folded_is_empty(const Folded *folded);

static inline size_t constraint_node(const Graph *graph, size_t constraint) {
    return graph->values.count + constraint;
}

enum { OUTLINE_MOST_NODES = 55 };

/* Shows at most `most_nodes` values and rules. The outline lives in `arena` and points into `graph`. */
Outline outline_of(Arena *arena, const Graph *graph, size_t most_nodes);

/* Nodes are wide, so a long chain reads better from top to bottom. */
bool outline_runs_sideways(const Outline *outline);

/* An edge as it is drawn, between two of the outline's nodes. */
typedef struct Arrow {
    size_t tail, head;
    const char *role;
    bool is_directed, in_conflict, on_path;
} Arrow;

Arrow outline_arrow(const Outline *outline, const Graph *graph, const GraphEdge *edge);

#endif
