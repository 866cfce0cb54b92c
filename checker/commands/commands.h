/* Stated changes. Each command proposes its own edits on a snapshot, and has the engine complete them.
 * Nothing here prints or writes. The snapshot's arena owns what is returned, and a snapshot may serve many
 * commands. */
#ifndef KNOCKON_COMMANDS_COMMANDS_H
#define KNOCKON_COMMANDS_COMMANDS_H

#include "commands/finish.h"

/* Each gives NULL after filling in the error of the snapshot's model. A command that is refused has a result
 * with a `refusal`, and changes nothing. Paths start at the root. */

/* `thing` is a definition. For a file or a folder, `name` is its new path. */
FinishedChange *command_rename(const CommandContext *context, const Thing *thing, Str name);
/* The definitions that one reference has in several units, which it can follow only together. None is a path.
 */
FinishedChange *command_rename_each(const CommandContext *context, const Things *things, Str name);
FinishedChange *command_set(const CommandContext *context, const Thing *place, Str value);
/* Each `to` is the whole new path of its file or folder. */
FinishedChange *command_move(const CommandContext *context, const DiskMove *moves, size_t count);
FinishedChange *command_remove(const CommandContext *context, const Thing *thing);

#endif
