/* --rules-from: rules that the change under judgement cannot alter. */
#ifndef KNOCKON_CLI_RULES_FROM_H
#define KNOCKON_CLI_RULES_FROM_H

#include "cli/commands.h"

/* Like open_change, but the settings and the rule files are those of the revision that the option names, and
 * no change is irrelevant. Fails when there is no such revision, or one of its rule files is wrong. */
bool open_with_rules_from(Run *run, const RuleSet **rules);

#endif
