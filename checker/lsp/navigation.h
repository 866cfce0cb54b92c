/* What `refs` gives, as definitions, references and hovers. */
#ifndef KNOCKON_LSP_NAVIGATION_H
#define KNOCKON_LSP_NAVIGATION_H

#include "lsp/editor.h"

/* A chart's value is also defined by each override, and what a controller makes by what it makes it from. */
json_t *answer_definition(Call *call);
/* The mentions come last. */
json_t *answer_references(Call *call);
json_t *answer_hover(Call *call);

#endif
