#include "reporters/diagram/mermaid.h"

#include <ctype.h>
#include <inttypes.h>

#include "reporters/diagram/captions.h"
#include "reporters/diagram/frames.h"
#include "support/text.h"

/* No more nodes than this fit, however short their words. */
enum { MOST_NODES = 30 };

typedef enum NodeClass {
    CLASS_CHANGED,
    CLASS_EDITED,
    CLASS_UNTOUCHED,
    CLASS_CONFLICT,
    CLASS_BROKEN,
    CLASS_PLAIN,
    CLASS_COUNT,
} NodeClass;

/* A fill comes with its ink, or a dark theme would write white on it. Names are short, since bytes count. */
static const struct {
    const char *name, *definition;
} CLASSES[CLASS_COUNT] = {
    [CLASS_CHANGED] = {"c", "fill:" FILL_CHANGED ",stroke:" INK_CHANGED ",stroke-width:3px"},
    [CLASS_EDITED] = {"e", "fill:" FILL_EDITED ",stroke:" INK_EDITED ",stroke-width:2px"},
    [CLASS_UNTOUCHED] = {"u", "fill:#fff,stroke:" INK_FAINT ",stroke-dasharray:4"},
    [CLASS_CONFLICT] = {"k", "fill:" FILL_CONFLICT ",stroke:" INK_CONFLICT ",stroke-width:2px"},
    [CLASS_BROKEN] = {"b", "fill:" FILL_BROKEN ",stroke:" INK_BROKEN},
    [CLASS_PLAIN] = {"p", "fill:#fff,stroke:" INK_FAINT},
};

typedef struct Figure {
    const char *opening, *closing;
    NodeClass style;
} Figure;

typedef struct Chart {
    Buf out;
    Markup markup;
    const Result *result;
    Outline outline;
    Frames frames;
    bool uses[CLASS_COUNT];
} Chart;

/* Mermaid decodes entities first, and then looks for mathematics, line breaks, icons and its own marks. */
static bool completes_markup(Str before, uint32_t code) {
    static const struct {
        const char *first;
        uint32_t second;
    } PAIRS[] = {{"#36;", '$'}, {"#92;", 'n'}, {"#58;", 'f'}, {"ﬂ", 0xB0}, {"¶", 0xDF}};
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
        if (code == PAIRS[i].second && str_ends(before, str_from(PAIRS[i].first))) {
            return true;
        }
    }
    return false;
}

static void escape(Buf *out, uint32_t code) {
    enum { WORD_JOINER = 0x2060 };
    if (completes_markup(buf_str(out), code)) {
        buf_format(out, "#%d;", WORD_JOINER);
    }
    // The parser obeys "direction TB" even inside quotes.
    const bool is_plain = (code >= 0x80 || isalnum((int)code) || strchr(" ./-_,()=", (int)code)) &&
                          !str_ends(buf_str(out), STR("direction"));
    if (is_plain) {
        utf8_append(out, code);
    } else {
        buf_format(out, "#%" PRIu32 ";", code);
    }
}

/* Some versions of Mermaid read a label as Markdown, unless it is a block of HTML. */
static void add_node(Chart *chart, char prefix, size_t node, Figure figure, Caption caption) {
    buf_format(&chart->out, "%c%zu%s\"<div>", prefix, node, figure.opening);
    VEC_EACH (line, &caption) {
        buf_text(&chart->out, line == caption.items ? "" : "<br>");
        buf_format(&chart->out, line->is_bold ? "<b>%s</b>" : "%s", line->markup);
    }
    buf_format(&chart->out, "</div>\"%s:::%s\n", figure.closing, CLASSES[figure.style].name);
    chart->uses[figure.style] = true;
}

static void add_value(Chart *chart, size_t node) {
    static const Figure FIGURES[LOOK_COUNT] = {
        [LOOK_CONFLICT] = {"[[", "]]", CLASS_CONFLICT},
        [LOOK_EDITED] = {"(", ")", CLASS_EDITED},
        [LOOK_CHANGED] = {"[", "]", CLASS_CHANGED},
        [LOOK_UNTOUCHED] = {"[", "]", CLASS_UNTOUCHED},
    };
    const GraphValue *value = &chart->result->graph.values.items[node];
    add_node(chart, 'n', node, FIGURES[look_of(value)],
             caption_of_value(&chart->markup, chart->result, value));
}

static void add_constraint(Chart *chart, size_t node) {
    const Graph *graph = &chart->result->graph;
    const GraphConstraint *constraint = &graph->constraints.items[node - graph->values.count];
    const NodeClass without_conflict = constraint->violated ? CLASS_BROKEN : CLASS_PLAIN;
    const Figure figure = {"([", "])", constraint->in_conflict ? CLASS_CONFLICT : without_conflict};
    add_node(chart, 'n', node, figure, caption_of_constraint(&chart->markup, constraint));
}

static void add_nodes_of_frame(Chart *chart, size_t frame) {
    const Outline *outline = &chart->outline;
    for (size_t node = 0; node < outline->top; node++) {
        if (outline->nodes[node].shown && chart->frames.of_node[node] == frame) {
            (node < chart->result->graph.values.count ? add_value : add_constraint)(chart, node);
        }
    }
    for (size_t node = 0; node <= outline->top; node++) {
        const Folded *folded = &outline->nodes[node].folded;
        if (!folded_is_empty(folded) && chart->frames.of_fold[node] == frame) {
            add_node(chart, 'm', node, (Figure){"[/", "/]", CLASS_PLAIN},
                     caption_of_folded(chart->out.arena, chart->result, folded));
        }
    }
}

/* NO_INDEX stands for the whole chart. */
static void add_frame(Chart *chart, size_t frame) {
    add_nodes_of_frame(chart, frame);
    for (size_t inner = 0; inner < chart->frames.frames.count; inner++) {
        if (chart->frames.frames.items[inner].parent == frame) {
            buf_format(&chart->out, "subgraph f%zu[\"%s\"]\n", inner,
                       chart->frames.frames.items[inner].title.data);
            add_frame(chart, inner);
            buf_format(&chart->out, "end\nstyle f%zu fill:#8881,stroke:#8888\n", inner);
        }
    }
}

static void add_edges(Chart *chart) {
    const Outline *outline = &chart->outline;
    VEC_EACH (edge, &outline->edges) {
        const Arrow arrow = outline_arrow(outline, &chart->result->graph, *edge);
        const char stroke = arrow.on_path ? '=' : '-';
        buf_format(&chart->out, "n%zu%c%c%c|%s|n%zu\n", arrow.tail, stroke, stroke,
                   arrow.is_directed ? '>' : stroke, arrow.role, arrow.head);
    }
    for (size_t node = 0; node < outline->top; node++) {
        if (!folded_is_empty(&outline->nodes[node].folded)) {
            buf_format(&chart->out, "n%zu-.->m%zu\n", node, node);
        }
    }
}

static Str draw(Arena *arena, const Result *result, size_t most_nodes) {
    Chart chart = {
        {.arena = arena}, {arena, escape}, result, .outline = outline_of(arena, &result->graph, most_nodes)};
    if (chart.outline.edges.count == 0) {
        return STR_NONE;
    }
    chart.frames = frames_of(arena, result, &chart.outline);
    buf_format(&chart.out, "flowchart %s\n", outline_runs_sideways(&chart.outline) ? "LR" : "TB");
    add_frame(&chart, NO_INDEX);
    add_edges(&chart);
    const Captions asides = captions_of_asides(&chart.markup, result);
    for (size_t i = 0; i < asides.count; i++) {
        add_node(&chart, 'a', i, (Figure){"[", "]", CLASS_UNTOUCHED}, asides.items[i]);
    }
    for (NodeClass style = 0; style < CLASS_COUNT; style++) {
        if (chart.uses[style]) {
            buf_format(&chart.out, "classDef %s %s,color:#000\n", CLASSES[style].name,
                       CLASSES[style].definition);
        }
    }
    return buf_str(&chart.out);
}

Str mermaid_source(Arena *arena, const Result *result) {
    for (size_t most_nodes = MOST_NODES; most_nodes > 0; most_nodes--) {
        Arena scratch = {0};
        const Str source = draw(&scratch, result, most_nodes);
        const bool is_final = source.length <= MERMAID_MOST_BYTES;
        const Str kept = is_final && source.data ? str_copy(arena, source) : STR_NONE;
        arena_free(&scratch);
        if (is_final) {
            return kept;
        }
    }
    return STR_NONE;
}
