/* The names that would resolve at the cursor. */
#ifndef KNOCKON_LSP_COMPLETION_H
#define KNOCKON_LSP_COMPLETION_H

#include "lsp/editor.h"

json_t *answer_completion(Call *call);

#endif
