/* Makes a result's patch in the work tree. */
#ifndef KNOCKON_CLI_WRITING_H
#define KNOCKON_CLI_WRITING_H

#include "cli/commands.h"
#include "source/replace.h"

/* All or nothing, and nothing if a report could not be written. `moves` are those of the patch, as whole
 * files and folders. */
bool write_change(Run *run, const Result *result, const DiskMove *moves, size_t move_count);

#endif
