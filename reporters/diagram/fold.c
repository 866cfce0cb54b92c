#include "reporters/diagram/fold.h"

#include "support/map.h"

enum {
    MAX_DEPTH = 21,       /* a change and ten steps that follow from it */
    DEEPEST_SIDEWAYS = 5, /* a change and two steps */
    MAX_COMPANIONS = 3,   /* for one node */
    MAX_CROSS_EDGES = 30, /* beside those of the trees */
};

/* How full a parent and the whole picture may be for one more node to get in. */
typedef struct Room {
    size_t children, nodes;
} Room;

static const Room ROOM_FOR_CONTEXT = {3, 30};
static const Room ROOM_FOR_NEWS = {5, 45};
static const Room ROOM_FOR_COMPANIONS = {7, OUTLINE_MOST_NODES};

typedef struct Neighbour {
    size_t node;
    bool downstream; /* a change can flow to it */
} Neighbour;

typedef struct Vertex {
    VEC(Neighbour) neighbours;
    size_t children, shown_children;
    size_t repeat; /* how many instances of the same rule come before the one that leads here */
} Vertex;

/* The order in which nodes get a place. */
typedef enum Urgency {
    URGENCY_CONFLICT,
    URGENCY_CONFLICTING_RULE,
    URGENCY_EDIT,
    URGENCY_CAUSE,
    URGENCY_CONTEXT,
} Urgency;

typedef struct Candidate {
    Urgency urgency;
    size_t repeat, position, node;
} Candidate;

typedef struct Folder {
    Arena *arena;
    const Graph *graph;
    Outline outline;
    Vertex *vertices;  /* indexed like the outline's nodes */
    VEC(size_t) order; /* breadth first, so parents come before their children */
    size_t shown_count, most_nodes;
} Folder;

Look look_of(const GraphValue *value) {
    if (value->in_conflict) {
        return LOOK_CONFLICT;
    }
    return value->state == VALUE_EDITED    ? LOOK_EDITED
           : value->state == VALUE_CHANGED ? LOOK_CHANGED
                                           : LOOK_UNTOUCHED;
}

size_t folded_value_count(const Folded *folded) {
    size_t count = 0;
    for (Look look = 0; look < LOOK_COUNT; look++) {
        count += folded->values[look];
    }
    return count;
}

bool folded_is_empty(const Folded *folded) {
    return folded_value_count(folded) + folded->constraints == 0;
}

/* NULL when the node is a value. */
static const GraphConstraint *constraint_at(const Graph *graph, size_t node) {
    return node < graph->values.count ? NULL : &graph->constraints.items[node - graph->values.count];
}

static Urgency urgency_of(const Graph *graph, size_t node) {
    if (node >= graph->values.count) {
        const GraphConstraint *constraint = constraint_at(graph, node);
        return constraint->in_conflict                       ? URGENCY_CONFLICTING_RULE
               : constraint->violated || constraint->on_path ? URGENCY_CAUSE
                                                             : URGENCY_CONTEXT;
    }
    const GraphValue *value = &graph->values.items[node];
    return value->in_conflict                                ? URGENCY_CONFLICT
           : value->state == VALUE_EDITED                    ? URGENCY_EDIT
           : value->state == VALUE_CHANGED || value->on_path ? URGENCY_CAUSE
                                                             : URGENCY_CONTEXT;
}

static void link_neighbours(Folder *folder) {
    VEC_EACH (edge, &folder->graph->edges) {
        const size_t constraint = constraint_node(folder->graph, edge->constraint);
        VEC_PUSH(folder->arena, &folder->vertices[edge->value].neighbours,
                 (Neighbour){constraint, edge->role != EDGE_FOLLOWER});
        VEC_PUSH(folder->arena, &folder->vertices[constraint].neighbours,
                 (Neighbour){edge->value, edge->role != EDGE_LEADER});
    }
}

/* Does nothing to a node that already hangs somewhere. */
static void hang(Folder *folder, size_t node, size_t parent) {
    OutlineNode *nodes = folder->outline.nodes;
    if (nodes[node].depth == 0) {
        nodes[node] = (OutlineNode){.parent = parent, .depth = nodes[parent].depth + 1};
        folder->vertices[parent].children++;
        VEC_PUSH(folder->arena, &folder->order, node);
    }
}

static void spread(Folder *folder, size_t start, bool upstream_too) {
    for (size_t i = start; i < folder->order.count; i++) {
        const size_t node = folder->order.items[i];
        VEC_EACH (neighbour, &folder->vertices[node].neighbours) {
            if (neighbour->downstream || upstream_too) {
                hang(folder, neighbour->node, node);
            }
        }
    }
}

static void plant_alone(Folder *folder, size_t node) {
    const size_t start = folder->order.count;
    hang(folder, node, folder->outline.top);
    spread(folder, start, true);
}

/* Under --all nothing has changed, so the trees start at the violated constraints. */
static void grow_trees(Folder *folder) {
    const Graph *graph = folder->graph;
    for (size_t i = 0; i < graph->values.count; i++) {
        if (graph->values.items[i].state == VALUE_CHANGED) {
            hang(folder, i, folder->outline.top);
        }
    }
    spread(folder, 0, false);
    spread(folder, 0, true);
    for (size_t i = 0; i < graph->constraints.count; i++) {
        if (graph->constraints.items[i].violated) {
            plant_alone(folder, constraint_node(graph, i));
        }
    }
    for (size_t node = 0; node < folder->outline.top; node++) {
        plant_alone(folder, node);
    }
}

/* Lets the only instance of one rule be seen beside 200 of another. */
static void count_repeats(Folder *folder) {
    Map seen = {0};
    VEC_EACH (node, &folder->order) {
        const GraphConstraint *constraint = constraint_at(folder->graph, *node);
        folder->vertices[*node].repeat =
            constraint ? (*MAP_ENSURE(folder->arena, &seen, constraint->rule->id, size_t))++
                       : folder->vertices[folder->outline.nodes[*node].parent].repeat;
    }
}

static bool fits(const Folder *folder, size_t node, Room room) {
    const OutlineNode *nodes = folder->outline.nodes;
    if (nodes[node].depth > MAX_DEPTH) {
        return false;
    }
    room.nodes = room.nodes < folder->most_nodes ? room.nodes : folder->most_nodes;
    size_t count = folder->shown_count;
    for (; !nodes[node].shown; node = nodes[node].parent) {
        const Vertex *parent = &folder->vertices[nodes[node].parent];
        /* "and 1 more" would take as much space as the last child. */
        const bool is_last = parent->shown_children + 1 == parent->children;
        if (++count > room.nodes || (parent->shown_children >= room.children && !is_last)) {
            return false;
        }
    }
    return true;
}

/* Shows a node with its ancestors. Returns the nearest of them that was shown already. */
static size_t show(Folder *folder, size_t node) {
    Outline *outline = &folder->outline;
    if (outline->nodes[node].depth > outline->depth) {
        outline->depth = outline->nodes[node].depth;
    }
    for (; !outline->nodes[node].shown; node = outline->nodes[node].parent) {
        outline->nodes[node].shown = true;
        folder->vertices[outline->nodes[node].parent].shown_children++;
        folder->shown_count++;
    }
    return node;
}

/* Companions are a node's other causes, which hang in other trees. Without them an intersect would be shown
 * with only one of its scopes. */
static void show_companions(Folder *folder, size_t node) {
    size_t count = 0;
    VEC_EACH (neighbour, &folder->vertices[node].neighbours) {
        const OutlineNode *other = &folder->outline.nodes[neighbour->node];
        if (count < MAX_COMPANIONS && !other->shown && other->parent != node &&
            urgency_of(folder->graph, neighbour->node) != URGENCY_CONTEXT &&
            fits(folder, neighbour->node, ROOM_FOR_COMPANIONS)) {
            show(folder, neighbour->node);
            count++;
        }
    }
}

/* Rules that play no part are only counted, and so are the values that only they read. */
static bool is_bystander(const Folder *folder, const Candidate *candidate) {
    const OutlineNode *nodes = folder->outline.nodes;
    return candidate->urgency == URGENCY_CONTEXT &&
           (constraint_at(folder->graph, candidate->node) || !nodes[nodes[candidate->node].parent].shown);
}

static void offer(Folder *folder, const Candidate *candidate) {
    if (!is_bystander(folder, candidate) &&
        fits(folder, candidate->node,
             candidate->urgency == URGENCY_CONTEXT ? ROOM_FOR_CONTEXT : ROOM_FOR_NEWS)) {
        const size_t end = show(folder, candidate->node);
        for (size_t node = candidate->node; node != end; node = folder->outline.nodes[node].parent) {
            show_companions(folder, node);
        }
    }
}

static int compare_candidates(const void *left_item, const void *right_item) {
    const Candidate *left = left_item;
    const Candidate *right = right_item;
    if (left->urgency != right->urgency) {
        return ORDER_OF(left->urgency, right->urgency);
    }
    return left->repeat != right->repeat ? ORDER_OF(left->repeat, right->repeat)
                                         : ORDER_OF(left->position, right->position);
}

static void choose_nodes(Folder *folder) {
    VEC(Candidate) candidates = {0};
    VEC_EACH (node, &folder->order) {
        const Candidate candidate = {urgency_of(folder->graph, *node), folder->vertices[*node].repeat,
                                     candidates.count, *node};
        VEC_PUSH(folder->arena, &candidates, candidate);
    }
    VEC_SORT(&candidates, compare_candidates);
    VEC_EACH (candidate, &candidates) {
        offer(folder, candidate);
    }
}

static void count_folded(Folder *folder) {
    OutlineNode *nodes = folder->outline.nodes;
    size_t *holders = ARENA_ARRAY(folder->arena, size_t, folder->outline.top);
    VEC_EACH (node, &folder->order) {
        if (nodes[*node].shown) {
            continue;
        }
        const size_t parent = nodes[*node].parent;
        holders[*node] = nodes[parent].shown ? parent : holders[parent];
        Folded *folded = &nodes[holders[*node]].folded;
        if (*node < folder->graph->values.count) {
            folded->values[look_of(&folder->graph->values.items[*node])]++;
        } else {
            folded->constraints++;
            folded->conflicting_constraints += constraint_at(folder->graph, *node)->in_conflict;
        }
    }
}

static void choose_edges(Folder *folder) {
    Outline *outline = &folder->outline;
    size_t cross_count = 0;
    VEC_EACH (edge, &folder->graph->edges) {
        const size_t constraint = constraint_node(folder->graph, edge->constraint);
        if (!outline->nodes[edge->value].shown || !outline->nodes[constraint].shown) {
            continue;
        }
        const bool in_tree = outline->nodes[edge->value].parent == constraint ||
                             outline->nodes[constraint].parent == edge->value;
        if (in_tree || cross_count++ < MAX_CROSS_EDGES) {
            VEC_PUSH(folder->arena, &outline->edges, edge);
        } else {
            outline->edges_left_out++;
        }
    }
}

Outline outline_of(Arena *arena, const Graph *graph, size_t most_nodes) {
    const size_t top = graph->values.count + graph->constraints.count;
    Folder folder = {
        .arena = arena,
        .graph = graph,
        .most_nodes = most_nodes,
        .outline = {.nodes = ARENA_ARRAY(arena, OutlineNode, top + 1), .top = top},
        .vertices = ARENA_ARRAY(arena, Vertex, top + 1),
    };
    folder.outline.nodes[top].shown = true;
    link_neighbours(&folder);
    grow_trees(&folder);
    count_repeats(&folder);
    choose_nodes(&folder);
    count_folded(&folder);
    choose_edges(&folder);
    return folder.outline;
}

bool outline_runs_sideways(const Outline *outline) {
    return outline->depth <= DEEPEST_SIDEWAYS;
}

/* Peers have no direction, so the one that is nearer to the change comes first. */
Arrow outline_arrow(const Outline *outline, const Graph *graph, const GraphEdge *edge) {
    static const char *const ROLES[] = {
        [EDGE_LEADER] = "leader", [EDGE_FOLLOWER] = "follower", [EDGE_PEER] = "peer"};
    const GraphValue *value = &graph->values.items[edge->value];
    const GraphConstraint *constraint = &graph->constraints.items[edge->constraint];
    const size_t rule = constraint_node(graph, edge->constraint);
    const bool value_first = edge->role == EDGE_PEER
                                 ? outline->nodes[edge->value].depth < outline->nodes[rule].depth
                                 : edge->role == EDGE_LEADER;
    const bool carries_change = constraint->on_path && (value->on_path || value->state == VALUE_CHANGED);
    return (Arrow){.tail = value_first ? edge->value : rule,
                   .head = value_first ? rule : edge->value,
                   .role = ROLES[edge->role],
                   .is_directed = edge->role != EDGE_PEER,
                   .in_conflict = constraint->in_conflict,
                   .on_path = carries_change && !constraint->in_conflict};
}
