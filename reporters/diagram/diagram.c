#include "reporters/diagram/diagram.h"

#include "reporters/diagram/canvas.h"
#include "reporters/diagram/labels.h"

/* Nodes are wide, so a longer chain reads better from top to bottom. */
enum { DEEPEST_SIDEWAYS = 5 };

#define FONT "Helvetica"

/* Clusters are made when their first node is drawn, so none is empty. */
typedef struct GroupClusters {
    size_t scope_count;
    Agraph_t *frame, *intersect;
} GroupClusters;

typedef struct ScopeCluster {
    size_t number; /* in its group, from 1 */
    Agraph_t *frame;
} ScopeCluster;

typedef struct Drawing {
    Arena *arena;
    Canvas *canvas;
    const Result *result;
    const Graph *graph;
    Outline outline;
    Legend legend;
    bool sideways;
    Agnode_t **nodes;      /* indexed like the outline's; NULL when folded */
    Agnode_t **folds;      /* the "and 37 more" under each of them, or NULL */
    ScopeCluster *scopes;  /* indexed like Graph.scopes */
    GroupClusters *groups; /* indexed like Result.groups */
} Drawing;

static Agraph_t *add_cluster(Drawing *drawing, Agraph_t *parent, Str label, const char *ink,
                             const char *fill) {
    Canvas *canvas = drawing->canvas;
    Agraph_t *cluster = canvas_cluster(canvas, parent);
    canvas_set(canvas, cluster, "label", label.data);
    canvas_set(canvas, cluster, "labeljust", "l");
    canvas_set(canvas, cluster, "labelloc", drawing->sideways ? "t" : "b"); /* clear of incoming edges */
    canvas_set(canvas, cluster, "fontsize", "10");
    canvas_set(canvas, cluster, "fontcolor", ink);
    canvas_set(canvas, cluster, "style", "rounded,filled");
    canvas_set(canvas, cluster, "color", "#c4cbd3");
    canvas_set(canvas, cluster, "fillcolor", fill);
    return cluster;
}

/* NULL unless the scope shares its group with others. A group of one needs no frame of its own. */
static GroupClusters *shared_group(Drawing *drawing, size_t scope) {
    const size_t id = drawing->graph->scopes.items[scope].group;
    if (id == NO_INDEX || drawing->groups[id].scope_count < 2) {
        return NULL;
    }
    GroupClusters *group = &drawing->groups[id];
    if (!group->frame) {
        group->frame = add_cluster(drawing, canvas_root(drawing->canvas),
                                   label_group(drawing->arena, drawing->result, id), INK_PLAIN, "white");
    }
    return group;
}

static Agraph_t *add_scope(Drawing *drawing, size_t scope) {
    const size_t id = drawing->graph->scopes.items[scope].group;
    GroupClusters *group = shared_group(drawing, scope);
    Buf label = {.arena = drawing->arena};
    buf_text(&label, "scope");
    if (group) {
        buf_format(&label, " %zu of %zu", drawing->scopes[scope].number, group->scope_count);
    } else if (id != NO_INDEX) {
        buf_format(&label, " of %s", label_group(drawing->arena, drawing->result, id).data);
    }
    return add_cluster(drawing, group ? group->frame : canvas_root(drawing->canvas), buf_str(&label),
                       INK_FAINT, "#f6f8fa");
}

static Agraph_t *scope_cluster(Drawing *drawing, size_t scope) {
    if (scope == NO_INDEX) {
        return canvas_root(drawing->canvas);
    }
    if (!drawing->scopes[scope].frame) {
        drawing->scopes[scope].frame = add_scope(drawing, scope);
    }
    return drawing->scopes[scope].frame;
}

/* Clusters cannot overlap, so what several scopes hold gets a cluster beside them. */
static Agraph_t *value_cluster(Drawing *drawing, const GraphValue *value) {
    GroupClusters *group =
        value->in_intersect && value->scope != NO_INDEX ? shared_group(drawing, value->scope) : NULL;
    if (!group) {
        return scope_cluster(drawing, value->scope);
    }
    if (!group->intersect) {
        group->intersect =
            add_cluster(drawing, group->frame, STR("intersect: in several scopes"), INK_INTERSECT, "#f1e9ff");
    }
    return group->intersect;
}

static Agnode_t *add_node(Drawing *drawing, Agraph_t *cluster, const char *kind, size_t index, Str label) {
    const Str name = str_format(drawing->arena, "%s%zu", kind, index);
    Agnode_t *node = canvas_node(drawing->canvas, cluster, name.data);
    canvas_label(drawing->canvas, node, label);
    return node;
}

/* A fold stands in its holder's scope, which keeps the line to it short. */
static void draw_fold(Drawing *drawing, size_t holder, size_t scope) {
    const Folded *folded = &drawing->outline.nodes[holder].folded;
    if (folded_value_count(folded) + folded->constraints > 0) {
        Agnode_t *node = add_node(drawing, scope_cluster(drawing, scope), "more", holder,
                                  label_folded(drawing->arena, drawing->result, folded));
        canvas_set(drawing->canvas, node, "shape", "folder");
        canvas_set(drawing->canvas, node, "margin", "0.12,0.06");
        drawing->folds[holder] = node;
    }
}

static Agnode_t *draw_value(Drawing *drawing, size_t index) {
    const GraphValue *value = &drawing->graph->values.items[index];
    drawing->legend.looks[look_of(value)] = true;
    drawing->legend.looks[LOOK_CHANGED] |= value->state == VALUE_CHANGED;
    return add_node(drawing, value_cluster(drawing, value), "value", index,
                    label_value(drawing->arena, drawing->result, value));
}

static Agnode_t *draw_constraint(Drawing *drawing, size_t index) {
    Canvas *canvas = drawing->canvas;
    const GraphConstraint *constraint = &drawing->graph->constraints.items[index];
    Agnode_t *node = add_node(drawing, scope_cluster(drawing, constraint->scope), "rule", index,
                              label_constraint(drawing->arena, constraint));
    VEC_PUSH(drawing->arena, &drawing->legend.rules, constraint->rule);
    canvas_set(canvas, node, "shape", "ellipse");
    canvas_set(canvas, node, "margin", "0.04,0.02");
    canvas_set(canvas, node, "style", "filled");
    if (constraint->in_conflict || constraint->violated) {
        canvas_set(canvas, node, "color", constraint->in_conflict ? INK_CONFLICT : INK_BROKEN);
        canvas_set(canvas, node, "fillcolor", constraint->in_conflict ? FILL_CONFLICT : FILL_BROKEN);
        canvas_set(canvas, node, "peripheries", constraint->in_conflict ? "2" : "1");
    }
    return node;
}

/* In a sideways picture Graphviz stacks separate trees, and the nodes of a cluster, from the bottom up. This
 * order of creation makes them read downwards and end in "and 37 more". */
static void draw_nodes(Drawing *drawing) {
    const Graph *graph = drawing->graph;
    draw_fold(drawing, drawing->outline.top, NO_INDEX);
    for (size_t i = 0; i < graph->constraints.count; i++) {
        draw_fold(drawing, constraint_node(graph, i), graph->constraints.items[i].scope);
    }
    for (size_t i = graph->values.count; i-- > 0;) {
        if (drawing->outline.nodes[i].shown) {
            drawing->nodes[i] = draw_value(drawing, i);
        }
    }
    for (size_t i = 0; i < graph->constraints.count; i++) {
        if (drawing->outline.nodes[constraint_node(graph, i)].shown) {
            drawing->nodes[constraint_node(graph, i)] = draw_constraint(drawing, i);
        }
    }
    for (size_t i = 0; i < graph->values.count; i++) {
        draw_fold(drawing, i, graph->values.items[i].scope);
    }
}

static void style_edge(Drawing *drawing, Agedge_t *line, const GraphEdge *edge) {
    static const char *const ROLES[] = {
        [EDGE_LEADER] = " leader ", [EDGE_FOLLOWER] = " follower ", [EDGE_PEER] = " peer "};
    Canvas *canvas = drawing->canvas;
    const GraphValue *value = &drawing->graph->values.items[edge->value];
    const GraphConstraint *constraint = &drawing->graph->constraints.items[edge->constraint];
    canvas_set(canvas, line, "label", ROLES[edge->role]);
    if (edge->role == EDGE_PEER) {
        canvas_set(canvas, line, "dir", "none");
    }
    if (constraint->in_conflict) {
        canvas_set(canvas, line, "color", INK_CONFLICT);
    } else if (constraint->on_path && (value->on_path || value->state == VALUE_CHANGED)) {
        drawing->legend.path = true;
        canvas_set(canvas, line, "color", INK_PLAIN);
        canvas_set(canvas, line, "penwidth", "2.2");
        canvas_set(canvas, line, "weight", "4");
    }
}

/* Peers have no direction, so the one that is nearer to the change comes first. */
static void draw_edge(Drawing *drawing, const GraphEdge *edge) {
    const OutlineNode *outline = drawing->outline.nodes;
    const size_t constraint = constraint_node(drawing->graph, edge->constraint);
    const bool value_first = edge->role == EDGE_PEER ? outline[edge->value].depth < outline[constraint].depth
                                                     : edge->role == EDGE_LEADER;
    Agnode_t *tail = drawing->nodes[value_first ? edge->value : constraint];
    Agnode_t *head = drawing->nodes[value_first ? constraint : edge->value];
    style_edge(drawing, canvas_edge(drawing->canvas, tail, head), edge);
}

static void draw_edges(Drawing *drawing) {
    VEC_EACH (edge, &drawing->outline.edges) {
        draw_edge(drawing, *edge);
    }
    for (size_t i = 0; i < drawing->outline.top; i++) {
        if (drawing->folds[i]) {
            Agedge_t *line = canvas_edge(drawing->canvas, drawing->nodes[i], drawing->folds[i]);
            canvas_set(drawing->canvas, line, "style", "dashed");
        }
    }
}

static void number_scopes(Drawing *drawing) {
    for (size_t i = 0; i < drawing->graph->scopes.count; i++) {
        const size_t group = drawing->graph->scopes.items[i].group;
        if (group != NO_INDEX) {
            drawing->scopes[i].number = ++drawing->groups[group].scope_count;
        }
    }
}

static void set_defaults(Canvas *canvas) {
    static const struct {
        int kind;
        const char *name, *value;
    } DEFAULTS[] = {
        {AGRAPH, "fontname", FONT},     {AGRAPH, "labelloc", "t"},    {AGRAPH, "pad", "0.2"},
        {AGRAPH, "nodesep", "0.2"},     {AGRAPH, "ranksep", "0.25"},  {AGNODE, "fontname", FONT},
        {AGNODE, "shape", "none"},      {AGNODE, "margin", "0"},      {AGNODE, "color", INK_FAINT},
        {AGNODE, "fillcolor", "white"}, {AGEDGE, "fontname", FONT},   {AGEDGE, "fontsize", "10"},
        {AGEDGE, "color", INK_FAINT},   {AGEDGE, "arrowsize", "0.7"}, {AGEDGE, "fontcolor", INK_FAINT},
    };
    for (size_t i = 0; i < COUNT_OF(DEFAULTS); i++) {
        canvas_default(canvas, DEFAULTS[i].kind, DEFAULTS[i].name, DEFAULTS[i].value);
    }
}

static void draw_graph(Drawing *drawing) {
    Arena *arena = drawing->arena;
    drawing->outline = outline_of(arena, drawing->graph);
    drawing->legend.edges_left_out = drawing->outline.edges_left_out;
    drawing->nodes = ARENA_ARRAY(arena, Agnode_t *, drawing->outline.top);
    drawing->folds = ARENA_ARRAY(arena, Agnode_t *, drawing->outline.top + 1);
    drawing->scopes = ARENA_ARRAY(arena, ScopeCluster, drawing->graph->scopes.count);
    drawing->groups = ARENA_ARRAY(arena, GroupClusters, drawing->result->groups.count);
    drawing->sideways = drawing->outline.depth <= DEEPEST_SIDEWAYS;
    canvas_set(drawing->canvas, canvas_root(drawing->canvas), "rankdir", drawing->sideways ? "LR" : "TB");
    /* Ranking cluster by cluster can put both ends of a labelled edge on one rank. Graphviz 2.42 then fails
     * to route some edges, and gvFreeLayout frees memory twice. */
    canvas_set(drawing->canvas, canvas_root(drawing->canvas), "newrank", "true");
    number_scopes(drawing);
    draw_nodes(drawing);
    draw_edges(drawing);
}

bool diagram_write(const Result *result, const char *format, Buf *out, Error *error) {
    Canvas *canvas = canvas_open(out->arena, error);
    if (!canvas) {
        return false;
    }
    Drawing drawing = {.arena = out->arena, .canvas = canvas, .result = result, .graph = &result->graph};
    set_defaults(canvas);
    if (result->verdict != VERDICT_CONSISTENT || result->impact.count > 0) {
        draw_graph(&drawing);
    }
    canvas_label(canvas, canvas_root(canvas), label_heading(out->arena, result, &drawing.legend));
    const bool written = canvas_write(canvas, format, out, error);
    canvas_close(canvas);
    return written;
}
