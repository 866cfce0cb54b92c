/* Workspace symbols: definitions by kind and name. */
#ifndef KNOCKON_LSP_SYMBOLS_H
#define KNOCKON_LSP_SYMBOLS_H

#include "lsp/editor.h"

/* The query is a part of a name, perhaps after "KIND/". */
json_t *answer_symbols(Call *call);

#endif
