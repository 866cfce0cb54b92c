/* The paper's structures, on a graph of cells and constraints that knows nothing of files: compulsion,
 * propagation scopes, path collections and groups. What the paper calls an entity is a cell here. The arena
 * that is passed in owns each result. */
#ifndef KNOCKON_ADJUST_SCOPE_H
#define KNOCKON_ADJUST_SCOPE_H

#include "language/rules.h"

typedef VEC(size_t) Indexes;

typedef struct RoleEdge {
    size_t other;
    Role role;
} RoleEdge;

typedef struct GraphNode {
    VEC(RoleEdge) edges;
    const void *anchor; /* of a cell: the same for those that one edit may change together, or NULL */
    size_t mark;        /* for the walk in progress */
} GraphNode;

/* The paper's function f. It holds only the cells that may be edited, so the infringing one is left out of
 * scopes and paths. */
typedef struct RoleGraph {
    VEC(GraphNode) cells, constraints;
    size_t last_mark;
} RoleGraph;

void role_graph_connect(Arena *arena, RoleGraph *graph, size_t cell, size_t constraint, Role role);

typedef struct PropagationScope {
    size_t violated;
    Indexes cells;
    Indexes constraints; /* every one that reads a cell */
} PropagationScope;

PropagationScope propagation_scope(Arena *arena, RoleGraph *graph, size_t violated);

/* A scope can have exponentially many paths, so they are made on demand, shortest first. */
typedef struct PathCollection {
    Arena *arena;
    const RoleGraph *graph;
    VEC(Indexes) queue;
    size_t next, budget;
} PathCollection;

PathCollection path_collection(Arena *arena, const RoleGraph *graph, const PropagationScope *scope);
/* False when there are no more, or when the budget is spent. */
bool next_path(PathCollection *paths, Indexes *path);

typedef struct Group {
    VEC(const PropagationScope *) scopes;
    Indexes cells, constraints;
    Indexes intersect; /* the cells that several scopes hold, or that a constraint of several scopes reads */
    Indexes violated;  /* those of the scopes; the caller may add others */
} Group;

typedef VEC(Group) GroupSet;

/* Algorithm 1. Beyond the paper, scopes that share only a constraint or an anchor are grouped too. */
GroupSet group_overlapping_scopes(Arena *arena, RoleGraph *graph, const PropagationScope *scopes,
                                  size_t count);

bool indexes_contain(const Indexes *indexes, size_t index);
/* Adds it unless it is there. */
void indexes_add(Arena *arena, Indexes *indexes, size_t index);

#endif
