/* --rules-from: rules that the change under judgement cannot alter. */
#ifndef KNOCKON_CLI_RULES_FROM_H
#define KNOCKON_CLI_RULES_FROM_H

#include "cli/commands.h"

/* Like rules_load, but the settings and the rule files are those of the revision that the option names. The
 * run's arena owns them. NULL when there is no such revision, or one of its files is wrong. */
const RuleSet *rules_from_revision(Run *run);

#endif
