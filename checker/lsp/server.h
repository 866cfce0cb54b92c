/* The language server. It has no rule of its own: it puts the editor's buffers in place of their files, and
 * asks the query layer, the commands and the engine. It writes no file. */
#ifndef KNOCKON_LSP_SERVER_H
#define KNOCKON_LSP_SERVER_H

#include "lsp/editor.h"

/* Serves until "exit" or the end of the input, and changes the current folder meanwhile. True when "shutdown"
 * came first. The error is filled in only when it could not start. */
bool serve_editor(FILE *input, FILE *output, const ServerOptions *options, Error *error);

#endif
