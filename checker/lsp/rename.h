/* What `rename` and `mv` give. */
#ifndef KNOCKON_LSP_RENAME_H
#define KNOCKON_LSP_RENAME_H

#include "lsp/editor.h"

/* At a reference, its definition is renamed. At a path, so is the file or the application that it leads to.
 */
json_t *answer_prepare_rename(Call *call);
json_t *answer_rename(Call *call);

/* An editor moves the files whatever the answer, so a refusal is a message and no edits. */
json_t *answer_will_rename_files(Call *call);

#endif
