/* The commands. Each returns the exit status, and has filled in the error when that is EXIT_CANNOT_CHECK. */
#ifndef KNOCKON_CLI_COMMANDS_H
#define KNOCKON_CLI_COMMANDS_H

#include "cli/options.h"
#include "cli/progress.h"
#include "engine/engine.h"
#include "result/answer.h"

typedef enum ExitStatus { EXIT_CONSISTENT, EXIT_INCONSISTENT, EXIT_CANNOT_CHECK } ExitStatus;

/* Its owner stops the progress and closes the change set. */
typedef struct Run {
    Arena *arena;
    const Options *options;
    Error *error;
    ChangeSet set;
    Progress progress;
} Run;

/* Also for `fix`. */
ExitStatus run_check(Run *run);
ExitStatus run_impact(Run *run);
ExitStatus run_rules(Run *run);
ExitStatus run_init(Run *run);

/* A request as the options ask for it, still without its set and its intents. It borrows the run. */
Request request_from_options(Run *run, const RuleSet *rules);

/* Tells on standard error of doubtful type names in the rule files that the change touches. `rules` may be
 * NULL. */
void warn_about_changed_rules(Run *run, const RuleSet *rules);

/* Writes every report that was asked for. */
bool write_reports(Run *run, const Result *result);
/* For `fix` to call before it edits: fails if a report cannot be made or written. It prints nothing. */
bool rehearse_reports(Run *run, const Result *result);
/* As write_reports, for `refs` and `unused`. */
bool write_answers(Run *run, const Answers *answers);
bool write_standard_output(Str bytes, Error *error);
bool wants_color(ColorWhen when, int descriptor);

#endif
