/* Follows data through templates without rendering them: through with, range, variables, dicts, named
 * templates and tpl. Every branch is taken, and a loop once. */
#ifndef KNOCKON_TEMPLATE_FLOW_H
#define KNOCKON_TEMPLATE_FLOW_H

#include "template/datum.h"

enum { LIMIT_FLOW_STEPS = 4000000 };

typedef VEC(const Template *) Templates;

/* What the templates can call. */
typedef struct FlowSources {
    void *context;
    /* Each define that the name may mean. */
    Actions (*find_defines)(void *context, Str name);
    /* The templates in the value that an access reached, or that the method there gives for `argument`. */
    Templates (*find_texts)(void *context, const Access *access, Str argument);
} FlowSources;

typedef struct Flow {
    Trail trail;
    FlowSources sources;
    Map calls;   /* by body and data */
    Map reached; /* the bodies that were followed: whether a rendered template leads there */
    size_t depth;
} Flow;

/* The arena owns the result. See Trail for `anchor`. */
Flow *flow_new(Arena *arena, Str anchor, FlowSources sources);

/* Follows a template that is rendered with the root as its data. These come before all others. */
void flow_render(Flow *flow, const Template *template);
/* Follows the body of a template or of a define with unknown data, unless it has been reached. */
void flow_try(Flow *flow, const Actions *body);

/* Whether a template that is rendered leads to the body. */
bool flow_renders(const Flow *flow, const Actions *body);
/* False when it stopped at LIMIT_FLOW_STEPS, so that any key may have reads that it does not show. */
bool flow_is_complete(const Flow *flow);

#endif
