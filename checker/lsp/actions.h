/* Code actions: the edits that complete the change, and each guess. */
#ifndef KNOCKON_LSP_ACTIONS_H
#define KNOCKON_LSP_ACTIONS_H

#include "lsp/editor.h"

/* They are offered on the lines of a finding and on those of its causes. */
json_t *answer_code_action(Call *call);

#endif
