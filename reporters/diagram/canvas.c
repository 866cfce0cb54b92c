/* Older versions of Graphviz take `char *` for text that they only read, hence the casts. Functions whose
 * parameters changed in other ways, such as gvRenderData and agstrfree, are avoided. */
#include "reporters/diagram/canvas.h"

#include <gvc.h>
#include <stdio.h>
#include <stdlib.h>

#include "reporters/diagram/isolated.h"
#include "support/library.h"

enum { LAYOUT_SECONDS = 60 };

#define CGRAPH_FUNCTIONS(X) \
    X(agopen) \
    X(agclose) \
    X(agsubg) \
    X(agnode) \
    X(agedge) X(agattr) X(agsafeset) X(agstrdup_html) X(agwrite) X(agseterr) X(agreseterrors) X(aglasterr)
#define GVC_FUNCTIONS(X) X(gvContext) X(gvLayout) X(gvRender)

#define FUNCTION_POINTER(name) __typeof__(name) *name;
#define FUNCTION_SYMBOL(name) {#name, offsetof(Canvas, name)},

struct Canvas {
    CGRAPH_FUNCTIONS(FUNCTION_POINTER)
    GVC_FUNCTIONS(FUNCTION_POINTER)
    Arena *arena;
    Agraph_t *root;
    size_t cluster_count;
};

static const LibrarySymbol CGRAPH_SYMBOLS[] = {CGRAPH_FUNCTIONS(FUNCTION_SYMBOL)};
static const LibrarySymbol GVC_SYMBOLS[] = {GVC_FUNCTIONS(FUNCTION_SYMBOL)};

Canvas *canvas_open(Arena *arena, Error *error) {
    Canvas *canvas = ARENA_NEW(arena, Canvas);
    if (!library_load(LIBRARY_GRAPHVIZ, CGRAPH_SYMBOLS, COUNT_OF(CGRAPH_SYMBOLS), canvas, error)) {
        return NULL;
    }
    canvas->agseterr(AGMAX); /* keeps messages for aglasterr instead of printing them */
    canvas->agreseterrors();
    canvas->arena = arena;
    canvas->root = canvas->agopen((char *)"knockon", (Agdesc_t){.directed = 1, .maingraph = 1}, NULL);
    if (!canvas->root) {
        error_set(error, "Graphviz could not create a graph");
        return NULL;
    }
    return canvas;
}

void canvas_close(Canvas *canvas) {
    canvas->agclose(canvas->root);
}

Agraph_t *canvas_root(const Canvas *canvas) {
    return canvas->root;
}

/* Graphviz 2.42 orders named subgraphs by the addresses of their names, and anonymous ones by age. An
 * anonymous wrapper keeps the state of the heap out of the picture. */
Agraph_t *canvas_cluster(Canvas *canvas, Agraph_t *parent) {
    const Str name = str_format(canvas->arena, "cluster_%zu", canvas->cluster_count++);
    return canvas->agsubg(canvas->agsubg(parent, NULL, true), (char *)name.data, true);
}

Agnode_t *canvas_node(Canvas *canvas, Agraph_t *parent, const char *name) {
    return canvas->agnode(parent, (char *)name, true);
}

Agedge_t *canvas_edge(Canvas *canvas, Agnode_t *tail, Agnode_t *head) {
    return canvas->agedge(canvas->root, tail, head, NULL, true);
}

void canvas_default(Canvas *canvas, int kind, const char *name, const char *value) {
    canvas->agattr(canvas->root, kind, (char *)name, (char *)value);
}

void canvas_set(Canvas *canvas, void *object, const char *name, const char *value) {
    canvas->agsafeset(object, (char *)name, (char *)value, (char *)"");
}

void canvas_label(Canvas *canvas, void *object, Str markup) {
    canvas_set(canvas, object, "label", canvas->agstrdup_html(canvas->root, (char *)markup.data));
}

static bool fail_in_graphviz(Canvas *canvas, const char *format, Error *error) {
    char *message = canvas->aglasterr();
    const Str reason = message ? str_trim(str_from(message)) : STR("it gave no reason");
    error_set(error, "Graphviz could not draw the diagram as %s: %.*s", format, STR_ARG(reason));
    free(message);
    return false;
}

/* Runs in the child, which ends without freeing anything. */
static bool render(Canvas *canvas, const char *format, FILE *stream, Error *error) {
    if (!library_load(LIBRARY_GRAPHVIZ, GVC_SYMBOLS, COUNT_OF(GVC_SYMBOLS), canvas, error)) {
        return false;
    }
    GVC_t *context = canvas->gvContext();
    const bool drawn = canvas->gvLayout(context, canvas->root, "dot") == 0 &&
                       canvas->gvRender(context, canvas->root, format, stream) == 0;
    return drawn || fail_in_graphviz(canvas, format, error);
}

static bool write_stream(Canvas *canvas, const char *format, FILE *stream, Error *error) {
    if (strcmp(format, "dot") != 0) {
        return render(canvas, format, stream, error);
    }
    return canvas->agwrite(canvas->root, stream) == 0 || fail_in_graphviz(canvas, format, error);
}

static bool write_buffer(Canvas *canvas, const char *format, Buf *out, Error *error) {
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    const bool written = stream && write_stream(canvas, format, stream, error);
    const bool closed = stream && fclose(stream) == 0;
    if (written && closed) {
        buf_add(out, (Str){bytes, size});
    }
    free(bytes);
    return closed ? written : FAIL(error, "no memory for the diagram");
}

typedef struct Picture {
    Canvas *canvas;
    const char *format;
} Picture;

static bool write_picture(void *context, Buf *out, Error *error) {
    const Picture *picture = context;
    return write_buffer(picture->canvas, picture->format, out, error);
}

/* Graphviz's layout code has a long record of memory faults on clustered graphs, so it runs apart. */
bool canvas_write(Canvas *canvas, const char *format, Buf *out, Error *error) {
    if (strcmp(format, "dot") == 0) {
        return write_buffer(canvas, format, out, error);
    }
    Picture picture = {canvas, format};
    const IsolatedJob job = {"Graphviz", LAYOUT_SECONDS, write_picture, &picture};
    return isolated_run(&job, out, error);
}
