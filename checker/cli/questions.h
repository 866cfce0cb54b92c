/* The commands that ask about the work tree as it is. They return as those of commands.h do. */
#ifndef KNOCKON_CLI_QUESTIONS_H
#define KNOCKON_CLI_QUESTIONS_H

#include "cli/commands.h"
#include "query/query.h"

/* Lists the work tree into the run's set, and loads its rules. NULL after filling in the run's error. */
Snapshot *open_work_tree(Run *run);
/* The first argument, with --in and -n. */
ThingRequest thing_request(const Options *options);

ExitStatus run_refs(Run *run);
ExitStatus run_unused(Run *run);

#endif
