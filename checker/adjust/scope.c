#include "adjust/scope.h"

/* The cells that the paths of one scope may hold in all. */
enum { PATH_BUDGET = 2000 };

bool indexes_contain(const Indexes *indexes, size_t index) {
    VEC_EACH (item, indexes) {
        if (*item == index) {
            return true;
        }
    }
    return false;
}

void indexes_add(Arena *arena, Indexes *indexes, size_t index) {
    if (!indexes_contain(indexes, index)) {
        VEC_PUSH(arena, indexes, index);
    }
}

void role_graph_connect(Arena *arena, RoleGraph *graph, size_t cell, size_t constraint, Role role) {
    while (graph->cells.count <= cell) {
        VEC_PUSH(arena, &graph->cells, (GraphNode){0});
    }
    while (graph->constraints.count <= constraint) {
        VEC_PUSH(arena, &graph->constraints, (GraphNode){0});
    }
    VEC_PUSH(arena, &graph->cells.items[cell].edges, (RoleEdge){constraint, role});
    VEC_PUSH(arena, &graph->constraints.items[constraint].edges, (RoleEdge){cell, role});
}

/* Compulsion: a change passes from a leader to the followers of a constraint, and from peer to peer. */
static bool compels(Role role) {
    return role != ROLE_FOLLOWER;
}

static bool is_compelled(Role role) {
    return role != ROLE_LEADER;
}

/* True the first time that the walk meets the node. */
static bool first_visit(GraphNode *node, size_t mark) {
    if (node->mark >= mark) {
        return false;
    }
    node->mark = mark;
    return true;
}

static void add_compelled(Arena *arena, RoleGraph *graph, size_t constraint, size_t mark, Indexes *cells) {
    VEC_EACH (edge, &graph->constraints.items[constraint].edges) {
        if (is_compelled(edge->role) && first_visit(&graph->cells.items[edge->other], mark)) {
            VEC_PUSH(arena, cells, edge->other);
        }
    }
}

PropagationScope propagation_scope(Arena *arena, RoleGraph *graph, size_t violated) {
    const size_t listed = ++graph->last_mark;
    const size_t expanded = ++graph->last_mark;
    PropagationScope scope = {.violated = violated};
    graph->constraints.items[violated].mark = expanded;
    VEC_PUSH(arena, &scope.constraints, violated);
    add_compelled(arena, graph, violated, listed, &scope.cells);
    for (size_t i = 0; i < scope.cells.count; i++) {
        VEC_EACH (edge, &graph->cells.items[scope.cells.items[i]].edges) {
            GraphNode *constraint = &graph->constraints.items[edge->other];
            if (first_visit(constraint, listed)) {
                VEC_PUSH(arena, &scope.constraints, edge->other);
            }
            if (compels(edge->role) && first_visit(constraint, expanded)) {
                add_compelled(arena, graph, edge->other, listed, &scope.cells);
            }
        }
    }
    return scope;
}

/* Queues a longer path for each cell that the constraint compels. */
static void extend_path(PathCollection *paths, const Indexes *path, size_t constraint, Indexes *taken) {
    VEC_EACH (edge, &paths->graph->constraints.items[constraint].edges) {
        if (!is_compelled(edge->role) || indexes_contain(path, edge->other)) {
            continue;
        }
        if (paths->budget > path->count && !indexes_contain(taken, edge->other)) {
            Indexes longer = {0};
            VEC_EACH (cell, path) {
                VEC_PUSH(paths->arena, &longer, *cell);
            }
            VEC_PUSH(paths->arena, &longer, edge->other);
            VEC_PUSH(paths->arena, taken, edge->other);
            VEC_PUSH(paths->arena, &paths->queue, longer);
            paths->budget -= longer.count;
        }
    }
}

PathCollection path_collection(Arena *arena, const RoleGraph *graph, const PropagationScope *scope) {
    PathCollection paths = {.arena = arena, .graph = graph, .budget = PATH_BUDGET};
    extend_path(&paths, &(Indexes){0}, scope->violated, &(Indexes){0});
    return paths;
}

bool next_path(PathCollection *paths, Indexes *path) {
    while (paths->next < paths->queue.count) {
        *path = paths->queue.items[paths->next++];
        const size_t queued = paths->queue.count;
        Indexes taken = {0};
        VEC_EACH (edge, &paths->graph->cells.items[path->items[path->count - 1]].edges) {
            if (compels(edge->role)) {
                extend_path(paths, path, edge->other, &taken);
            }
        }
        // A path that the budget cuts short is still worth a try.
        if (paths->queue.count == queued) {
            return true;
        }
    }
    return false;
}

static size_t find_root(size_t *parents, size_t index) {
    while (parents[index] != index) {
        index = parents[index] = parents[parents[index]];
    }
    return index;
}

/* `holder` is one more than the last scope that held the same thing, or 0. The earlier root stays the root.
 */
static void unite_with_holder(size_t *parents, size_t scope, size_t *holder) {
    const size_t own = find_root(parents, scope);
    const size_t other = *holder ? find_root(parents, *holder - 1) : own;
    if (own > other) {
        parents[own] = other;
    } else {
        parents[other] = own;
    }
    *holder = scope + 1;
}

/* For each scope, the first scope of its group. Scopes that share a cell also share its constraints. */
static size_t *unite_scopes(Arena *arena, const RoleGraph *graph, const PropagationScope *scopes,
                            size_t count) {
    size_t *parents = ARENA_ARRAY(arena, size_t, count + 1);
    size_t *holders = ARENA_ARRAY(arena, size_t, graph->constraints.count + 1);
    Map anchor_holders = {0};
    for (size_t i = 0; i < count; i++) {
        parents[i] = i;
        VEC_EACH (constraint, &scopes[i].constraints) {
            unite_with_holder(parents, i, &holders[*constraint]);
        }
        VEC_EACH (cell, &scopes[i].cells) {
            const void *anchor = graph->cells.items[*cell].anchor;
            if (anchor) {
                unite_with_holder(parents, i, MAP_ENSURE(arena, &anchor_holders, KEY_OF(anchor), size_t));
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        parents[i] = find_root(parents, i);
    }
    return parents;
}

static void find_shared_readers(Arena *arena, RoleGraph *graph, Group *group, const Indexes *shared,
                                size_t member) {
    const size_t mark = ++graph->last_mark;
    VEC_EACH (constraint, shared) {
        VEC_EACH (edge, &graph->constraints.items[*constraint].edges) {
            GraphNode *cell = &graph->cells.items[edge->other];
            if (cell->mark >= member && first_visit(cell, mark)) {
                VEC_PUSH(arena, &group->intersect, edge->other);
            }
        }
    }
}

/* Sorts nodes into those that some scope holds and those that a second one holds too. */
typedef struct Census {
    GraphNode *nodes;
    size_t once, twice; /* marks */
    Indexes *all, *shared;
} Census;

static void count_nodes(Arena *arena, const Census *census, const Indexes *held) {
    VEC_EACH (index, held) {
        if (first_visit(&census->nodes[*index], census->once)) {
            VEC_PUSH(arena, census->all, *index);
        } else if (first_visit(&census->nodes[*index], census->twice)) {
            VEC_PUSH(arena, census->shared, *index);
        }
    }
}

static void gather_group(Arena *arena, RoleGraph *graph, Group *group) {
    const size_t once = ++graph->last_mark;
    const size_t twice = ++graph->last_mark;
    Indexes shared_constraints = {0};
    const Census cells = {graph->cells.items, once, twice, &group->cells, &group->intersect};
    const Census constraints = {graph->constraints.items, once, twice, &group->constraints,
                                &shared_constraints};
    VEC_EACH (scope, &group->scopes) {
        VEC_PUSH(arena, &group->violated, (*scope)->violated);
        count_nodes(arena, &cells, &(*scope)->cells);
        count_nodes(arena, &constraints, &(*scope)->constraints);
    }
    if (!group->intersect.count) {
        find_shared_readers(arena, graph, group, &shared_constraints, once);
    }
}

GroupSet group_overlapping_scopes(Arena *arena, RoleGraph *graph, const PropagationScope *scopes,
                                  size_t count) {
    const size_t *firsts = unite_scopes(arena, graph, scopes, count);
    size_t *positions = ARENA_ARRAY(arena, size_t, count + 1);
    GroupSet groups = {0};
    for (size_t i = 0; i < count; i++) {
        if (firsts[i] == i) {
            positions[i] = groups.count;
            VEC_PUSH(arena, &groups, (Group){0});
        }
        VEC_PUSH(arena, &groups.items[positions[firsts[i]]].scopes, &scopes[i]);
    }
    VEC_EACH (group, &groups) {
        gather_group(arena, graph, group);
    }
    return groups;
}
