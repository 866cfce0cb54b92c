/* A Graphviz graph under construction. Graphviz is loaded when a canvas is opened, and owns every graph, node
 * and edge until the canvas is closed. */
#ifndef KNOCKON_REPORTERS_DIAGRAM_CANVAS_H
#define KNOCKON_REPORTERS_DIAGRAM_CANVAS_H

#include <cgraph.h>

#include "support/error.h"

typedef struct Canvas Canvas;

/* NULL when Graphviz cannot be loaded. */
Canvas *canvas_open(Arena *arena, Error *error);
void canvas_close(Canvas *canvas);

Agraph_t *canvas_root(const Canvas *canvas);
Agraph_t *canvas_cluster(Canvas *canvas, Agraph_t *parent);
Agnode_t *canvas_node(Canvas *canvas, Agraph_t *parent, const char *name);
Agedge_t *canvas_edge(Canvas *canvas, Agnode_t *tail, Agnode_t *head);

/* `kind` is AGRAPH, AGNODE or AGEDGE. Call it before anything is drawn. */
void canvas_default(Canvas *canvas, int kind, const char *name, const char *value);
/* `object` is a graph, a node or an edge. */
void canvas_set(Canvas *canvas, void *object, const char *name, const char *value);
/* `markup` is a NUL-terminated HTML-like label. */
void canvas_label(Canvas *canvas, void *object, Str markup);

/* Appends the graph's source for "dot", and otherwise its picture. Appends nothing when it fails. */
bool canvas_write(Canvas *canvas, const char *format, Buf *out, Error *error);

#endif
