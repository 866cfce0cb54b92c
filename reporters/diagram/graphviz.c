#include "reporters/diagram/graphviz.h"

#include "reporters/diagram/canvas.h"
#include "reporters/diagram/frames.h"
#include "reporters/diagram/labels.h"

#define FONT "Helvetica"

typedef struct Drawing {
    Arena *arena;
    Canvas *canvas;
    const Result *result;
    const Graph *graph;
    Outline outline;
    Frames frames;
    Legend legend;
    Agnode_t **nodes;    /* indexed like the outline's; NULL when folded */
    Agnode_t **folds;    /* the "and 37 more" under each of them, or NULL */
    Agraph_t **clusters; /* indexed like the frames */
} Drawing;

static Agraph_t *cluster_of(const Drawing *drawing, size_t frame) {
    return frame == NO_INDEX ? canvas_root(drawing->canvas) : drawing->clusters[frame];
}

static Agraph_t *draw_frame(const Drawing *drawing, const Frame *frame) {
    static const struct {
        const char *ink, *fill;
    } COLORS[] = {
        [FRAME_GROUP] = {INK_PLAIN, "white"},
        [FRAME_SCOPE] = {INK_FAINT, FILL_SCOPE},
        [FRAME_INTERSECT] = {INK_INTERSECT, FILL_INTERSECT},
    };
    Canvas *canvas = drawing->canvas;
    Agraph_t *cluster = canvas_cluster(canvas, cluster_of(drawing, frame->parent));
    canvas_set(canvas, cluster, "label", frame->title.data);
    canvas_set(canvas, cluster, "labeljust", "l");
    // The title keeps clear of incoming edges.
    canvas_set(canvas, cluster, "labelloc", outline_runs_sideways(&drawing->outline) ? "t" : "b");
    canvas_set(canvas, cluster, "fontsize", "10");
    canvas_set(canvas, cluster, "fontcolor", COLORS[frame->kind].ink);
    canvas_set(canvas, cluster, "style", "rounded,filled");
    canvas_set(canvas, cluster, "color", "#c4cbd3");
    canvas_set(canvas, cluster, "fillcolor", COLORS[frame->kind].fill);
    return cluster;
}

static Agnode_t *add_node(Drawing *drawing, size_t frame, const char *kind, size_t index, Str label) {
    const Str name = str_format(drawing->arena, "%s%zu", kind, index);
    Agnode_t *node = canvas_node(drawing->canvas, cluster_of(drawing, frame), name.data);
    canvas_label(drawing->canvas, node, label);
    return node;
}

static void draw_fold(Drawing *drawing, size_t holder) {
    const Folded *folded = &drawing->outline.nodes[holder].folded;
    if (!folded_is_empty(folded)) {
        Agnode_t *node = add_node(drawing, drawing->frames.of_fold[holder], "more", holder,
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
    return add_node(drawing, drawing->frames.of_node[index], "value", index,
                    label_value(drawing->arena, drawing->result, value));
}

static Agnode_t *draw_constraint(Drawing *drawing, size_t index) {
    Canvas *canvas = drawing->canvas;
    const GraphConstraint *constraint = &drawing->graph->constraints.items[index];
    const size_t frame = drawing->frames.of_node[constraint_node(drawing->graph, index)];
    Agnode_t *node = add_node(drawing, frame, "rule", index, label_constraint(drawing->arena, constraint));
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
    draw_fold(drawing, drawing->outline.top);
    for (size_t i = 0; i < graph->constraints.count; i++) {
        draw_fold(drawing, constraint_node(graph, i));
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
        draw_fold(drawing, i);
    }
}

static void draw_edge(Drawing *drawing, const GraphEdge *edge) {
    Canvas *canvas = drawing->canvas;
    const Arrow arrow = outline_arrow(&drawing->outline, drawing->graph, edge);
    Agedge_t *line = canvas_edge(canvas, drawing->nodes[arrow.tail], drawing->nodes[arrow.head]);
    canvas_set(canvas, line, "label", str_format(drawing->arena, " %s ", arrow.role).data);
    if (!arrow.is_directed) {
        canvas_set(canvas, line, "dir", "none");
    }
    if (arrow.in_conflict) {
        canvas_set(canvas, line, "color", INK_CONFLICT);
    }
    if (arrow.on_path) {
        drawing->legend.path = true;
        canvas_set(canvas, line, "color", INK_PLAIN);
        canvas_set(canvas, line, "penwidth", "2.2");
        canvas_set(canvas, line, "weight", "4");
    }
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
    drawing->outline = outline_of(arena, drawing->graph, OUTLINE_MOST_NODES);
    drawing->legend.edges_left_out = drawing->outline.edges_left_out;
    drawing->nodes = ARENA_ARRAY(arena, Agnode_t *, drawing->outline.top);
    drawing->folds = ARENA_ARRAY(arena, Agnode_t *, drawing->outline.top + 1);
    drawing->frames = frames_of(arena, drawing->result, &drawing->outline);
    drawing->clusters = ARENA_ARRAY(arena, Agraph_t *, drawing->frames.frames.count);
    canvas_set(drawing->canvas, canvas_root(drawing->canvas), "rankdir",
               outline_runs_sideways(&drawing->outline) ? "LR" : "TB");
    /* Ranking cluster by cluster can put both ends of a labelled edge on one rank. Graphviz 2.42 then fails
     * to route some edges, and gvFreeLayout frees memory twice. */
    canvas_set(drawing->canvas, canvas_root(drawing->canvas), "newrank", "true");
    for (size_t i = 0; i < drawing->frames.frames.count; i++) {
        drawing->clusters[i] = draw_frame(drawing, &drawing->frames.frames.items[i]);
    }
    draw_nodes(drawing);
    draw_edges(drawing);
}

bool graphviz_write(const Result *result, const char *format, Buf *out, Error *error) {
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

bool report_dot(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    return graphviz_write(result, "dot", out, error);
}

bool report_svg(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    return graphviz_write(result, "svg", out, error);
}

bool report_png(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    return graphviz_write(result, "png", out, error);
}
