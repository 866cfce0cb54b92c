/* The command line. One table serves for parsing, for suggestions and for the help. */
#ifndef KNOCKON_CLI_OPTIONS_H
#define KNOCKON_CLI_OPTIONS_H

#include "adjust/plan.h"
#include "reporters/reporter.h"

typedef enum Command {
    COMMAND_NONE,
    COMMAND_CHECK,
    COMMAND_FIX,
    COMMAND_RENAME,
    COMMAND_SET,
    COMMAND_MV,
    COMMAND_RM,
    COMMAND_REFS,
    COMMAND_UNUSED,
    COMMAND_IMPACT,
    COMMAND_RULES,
    COMMAND_INIT,
    COMMAND_LSP,
    COMMAND_COUNT
} Command;

typedef enum ColorWhen { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER } ColorWhen;

typedef struct ReportRequest {
    const Reporter *reporter;
    const char *file; /* NULL for standard output */
} ReportRequest;

typedef struct Options {
    Command command;
    bool wants_help, wants_version;
    VEC(const char *) arguments; /* as many as the command's usage allows */
    VEC(const char *) folders;   /* of -C, in order */
    const char *config, *rules_from;
    const char *within, *namespace_name; /* of --in and -n, or NULL */
    ChangeSpec change;
    AdjustOptions adjust;
    bool is_partial, accepts_guesses, edits_mentions, is_dry_run, is_interactive, lists_documented;
    ColorWhen color;
    VEC(ReportRequest) reports; /* the one for standard output comes first */
} Options;

/* False for a mistake. The options borrow `arguments`. */
bool options_parse(Arena *arena, int count, char *const *arguments, Options *options, Error *error);

void options_write_help(Buf *out, Command command);
const char *options_command_name(Command command);
/* A negative number is none, so that `set` can take it. */
bool options_is_option(const char *word);

#endif
