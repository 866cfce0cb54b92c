/* Renames an application: a folder, and what is named after it. */
#ifndef KNOCKON_COMMANDS_APPLICATION_H
#define KNOCKON_COMMANDS_APPLICATION_H

#include "commands/proposal.h"

/* Proposes the move, and a new name for each definition, label and file in the folder that holds the folder's
 * name as a word. False after a refusal. */
bool proposal_application_rename(Proposal *proposal, Str folder, Str new_path);

#endif
