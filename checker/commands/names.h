/* Whether a definition can take a new name. */
#ifndef KNOCKON_COMMANDS_NAMES_H
#define KNOCKON_COMMANDS_NAMES_H

#include "commands/proposal.h"

/* False, with a refusal, when the thing's format does not allow the text, or another thing has it where they
 * would be taken for each other. `text` is what takes the place of the thing's own. */
bool name_is_available(Proposal *proposal, const Thing *thing, Str text);

/* "database." of the value database.host. Empty for most things. */
static inline Str name_prefix(const Thing *thing) {
    return str_slice(thing->name, 0, thing->name.length - thing->text.length);
}

/* Has the mentions of its name listed. `new_name` is absent when it goes. */
void seek_name(Proposal *proposal, const Thing *thing, Str new_name);

/* The thing, and any declarations in its file that are taken for the same one: a workflow may declare an
 * input under two triggers. */
Things thing_with_twins(Proposal *proposal, const Thing *thing);

/* `Secret "login"`, or the text alone in quotes. It is printable, and masked where it is sensitive. */
const char *thing_title(Proposal *proposal, const Thing *thing);

#endif
