/* The commands that reports advise, spelled for a shell. The arena owns them. */
#ifndef KNOCKON_CLI_COMMAND_LINE_H
#define KNOCKON_CLI_COMMAND_LINE_H

#include "cli/options.h"

/* The `fix` that applies what a run with these options finds. Absent when none can, as with --head. */
Str fix_command_line(Arena *arena, const Options *options, bool can_fix_index);
/* The same `rename`, `set`, `mv` or `rm`, without --dry-run. */
Str stated_command_line(Arena *arena, const Options *options);

#endif
