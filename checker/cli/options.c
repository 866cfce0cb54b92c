#include "cli/options.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "support/limits.h"
#include "support/pool.h"
#include "support/text.h"

typedef enum OptionId {
    OPTION_STAGED,
    OPTION_BASE,
    OPTION_HEAD,
    OPTION_DIFF,
    OPTION_FROM,
    OPTION_TO,
    OPTION_ALL,
    OPTION_FORMAT,
    OPTION_REPORT,
    OPTION_STRATEGY,
    OPTION_FAIL_FAST,
    OPTION_PARTIAL,
    OPTION_GUESS,
    OPTION_MENTIONS,
    OPTION_INTERACTIVE,
    OPTION_DRY_RUN,
    OPTION_IN,
    OPTION_NAMESPACE,
    OPTION_DOCUMENTED,
    OPTION_FOLDER,
    OPTION_CONFIG,
    OPTION_RULES_FROM,
    OPTION_TIMEOUT,
    OPTION_JOBS,
    OPTION_COLOR,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT,
} OptionId;

enum {
    FOR_CHECK = 1 << COMMAND_CHECK,
    FOR_CHANGES = FOR_CHECK | 1 << COMMAND_FIX,
    FOR_STATED = 1 << COMMAND_RENAME | 1 << COMMAND_SET | 1 << COMMAND_MV | 1 << COMMAND_RM,
    FOR_EDITS = FOR_CHANGES | FOR_STATED,
    FOR_WRITING = FOR_STATED | 1 << COMMAND_FIX,
    FOR_THINGS = 1 << COMMAND_RENAME | 1 << COMMAND_RM | 1 << COMMAND_REFS,
    FOR_QUESTIONS = 1 << COMMAND_REFS | 1 << COMMAND_UNUSED,
    FOR_REPORTS = FOR_EDITS | FOR_QUESTIONS | 1 << COMMAND_IMPACT,
    FOR_ALL = (1 << COMMAND_COUNT) - 1,
};

typedef struct Option {
    const char *name, *value;
    int commands;
    const char *help, *short_name;
} Option;

static const Option OPTIONS[OPTION_COUNT] = {
    [OPTION_STAGED] = {"--staged", NULL, FOR_CHANGES, "the change from HEAD to the index", NULL},
    [OPTION_BASE] = {"--base", "REV", FOR_CHANGES, "the change since the merge base with REV", NULL},
    [OPTION_HEAD] = {"--head", "REV", FOR_CHECK, "with --base: up to REV, not the work tree", NULL},
    [OPTION_DIFF] = {"--diff", "FILE", FOR_CHECK,
                     "a git diff on top of HEAD or --base; - reads standard input", NULL},
    [OPTION_FROM] = {"--from", "DIR", FOR_CHANGES, "with --to: the change between two folders, without git",
                     NULL},
    [OPTION_TO] = {"--to", "DIR", FOR_CHANGES, "the folder after the change", NULL},
    [OPTION_ALL] = {"--all", NULL, FOR_CHANGES, "no change: every violation in the work tree", NULL},
    [OPTION_FORMAT] = {"--format", "FORMAT", FOR_REPORTS,
                       "text, json, patch, github, sarif, gitlab, markdown, dot, svg, png", NULL},
    [OPTION_REPORT] = {"--report", "FORMAT=FILE", FOR_REPORTS, "also write a report to FILE; may repeat",
                       NULL},
    [OPTION_STRATEGY] = {"--strategy", "NAME", FOR_CHANGES, "minimal (the default) or paper", NULL},
    [OPTION_FAIL_FAST] = {"--fail-fast", NULL, FOR_CHECK, "stop at the first error that has no repair", NULL},
    [OPTION_PARTIAL] = {"--partial", NULL, FOR_CHANGES,
                        "use the repairs that exist even when some error has none", NULL},
    [OPTION_GUESS] = {"--guess", NULL, FOR_EDITS, "accept the guesses as edits", NULL},
    [OPTION_MENTIONS] = {"--mentions", NULL, FOR_EDITS, "also edit the mentions of the old text", NULL},
    [OPTION_INTERACTIVE] = {"--interactive", NULL, FOR_WRITING, "ask about each guess and mention", "-i"},
    [OPTION_DRY_RUN] = {"--dry-run", NULL, FOR_STATED, "show what would change, and write nothing", NULL},
    [OPTION_IN] = {"--in", "PATH", FOR_THINGS, "of several namesakes, the one in PATH", NULL},
    [OPTION_NAMESPACE] = {"--namespace", "NAME", FOR_THINGS,
                          "of several namesakes, the one in this namespace", "-n"},
    [OPTION_DOCUMENTED] = {"--documented", NULL, 1 << COMMAND_UNUSED,
                           "also list what only documents and comments name", NULL},
    [OPTION_FOLDER] = {"-C", "DIR", FOR_ALL, "run as if started in DIR", NULL},
    [OPTION_CONFIG] = {"--config", "FILE", FOR_ALL, "use FILE in place of .knockon.yaml", NULL},
    [OPTION_RULES_FROM] = {"--rules-from", "REV", FOR_CHANGES,
                           "judge by the rules of REV, and report added ignore comments", NULL},
    [OPTION_TIMEOUT] = {"--timeout", "SECONDS", FOR_ALL, "the solver's time for the whole run (default 10)",
                        NULL},
    [OPTION_JOBS] = {"--jobs", "N", FOR_ALL, "threads that read files (default: all cores)", NULL},
    [OPTION_COLOR] = {"--color", "WHEN", FOR_ALL, "auto, always or never", NULL},
    [OPTION_HELP] = {"--help", NULL, FOR_ALL, "show this help", "-h"},
    [OPTION_VERSION] = {"--version", NULL, FOR_ALL, "show the version", NULL},
};

typedef struct CommandHelp {
    const char *name, *arguments, *summary, *examples;
    size_t fewest_arguments, most_arguments;
} CommandHelp;

static const CommandHelp COMMANDS[] = {
    [COMMAND_NONE] =
        {"COMMAND", "[OPTIONS]",
         "Finds what a change to YAML configuration broke, and the fewest edits that complete it.",
         "  knockon rename svc/cart basket    rename a Service, with all that names it\n"
         "  knockon refs secret/cart-login    see who uses a Secret\n"
         "  knockon check                     check the work tree against HEAD\n"
         "  knockon fix                       apply the edits that complete the change\n"
         "  knockon check --base origin/main  check a branch as a pull request\n",
         0, 0},
    [COMMAND_CHECK] = {"check", "[OPTIONS]", "report what a change broke, and the edits that complete it",
                       "  knockon check --staged\n  knockon check --base origin/main --format github "
                       "--report sarif=knockon.sarif\n"
                       "  knockon check --format patch | git apply\n  git diff | knockon check --diff -\n",
                       0, 0},
    [COMMAND_FIX] = {"fix", "[OPTIONS]", "make those edits in the work tree",
                     "  knockon fix\n  knockon fix --staged\n  knockon fix --base origin/main\n", 0, 0},
    [COMMAND_RENAME] =
        {"rename", "THING NEW [OPTIONS]", "rename a thing or an application's folder, with all that names it",
         "  knockon rename secret/cart-login cart-auth\n  knockon rename cm/settings tuning --in envs/trial\n"
         "  knockon rename value/database.host database.server --mentions\n  knockon rename apps/cart basket "
         "--dry-run\n",
         2, 2},
    [COMMAND_SET] =
        {"set", "PLACE VALUE [OPTIONS]", "change a value, and adjust what depends on it",
         "  knockon set cart/deployment.yaml:21 7171\n  knockon set ci.yaml:8:19 1.23.0 --mentions\n", 2, 2},
    [COMMAND_MV] =
        {"mv", "PATH... DEST [OPTIONS]", "move files or folders, with the paths to them and in them",
         "  knockon mv cart/settings.yaml cart/tuning.yaml\n  knockon mv apps/default/cart apps/shop\n", 2,
         SIZE_MAX},
    [COMMAND_RM] = {"rm", "THING [OPTIONS]",
                    "remove a thing, with the entries that only list it or wait for it",
                    "  knockon rm job/lint\n  knockon rm apps/cart --dry-run\n", 1, 1},
    [COMMAND_REFS] = {"refs", "THING [OPTIONS]", "show a thing's definition, references and mentions",
                      "  knockon refs secret/cart-login\n  knockon refs cart/deployment.yaml:23:23\n", 1, 1},
    [COMMAND_UNUSED] = {"unused", "[PATH] [OPTIONS]", "list what nothing uses",
                        "  knockon unused\n  knockon unused charts/cart --format json\n", 0, 1},
    [COMMAND_IMPACT] = {"impact", "FILE:LINE [OPTIONS]",
                        "show what would have to follow if this value changed",
                        "  knockon impact deploy/cart/deployment.yaml:21\n  knockon impact config.yaml:4 "
                        "--format svg > impact.svg\n",
                        1, 1},
    [COMMAND_RULES] = {"rules", "[ID]", "list the rules, or explain one",
                       "  knockon rules\n  knockon rules kubernetes/configmap-ref\n", 0, 1},
    [COMMAND_INIT] = {"init", "", "install the git pre-commit hook", "  knockon init\n", 0, 0},
    [COMMAND_LSP] = {"lsp", "", "serve an editor over standard input and output", "  knockon lsp\n", 0, 0},
};

static const char SEE_HELP[] = "; see 'knockon --help'";

typedef struct Parsing {
    Arena *arena;
    Options *options;
    Error *error;
    const char *values[OPTION_COUNT]; /* the last one given; the name for an option that takes none */
    VEC(const char *) reports;
} Parsing;

static const char *closing_help(Command command) {
    if (!command || FOR_CHANGES & 1 << command) {
        return "\nWith no option that names a change, it is the one from HEAD to the work tree.\n"
               "Exit status: 0 consistent, 1 not consistent or undecided, 2 could not check.\n";
    }
    return FOR_STATED & 1 << command
               ? "\nExit status: 0 done, 1 refused and nothing written, 2 no such thing, or several.\n"
               : "";
}

void options_write_help(Buf *out, Command command) {
    const CommandHelp *help = &COMMANDS[command];
    buf_format(out, "usage: knockon %s%s%s\n\n%s\n", help->name, *help->arguments ? " " : "", help->arguments,
               help->summary);
    buf_text(out, command ? "" : "\nCommands:\n");
    for (size_t i = COMMAND_CHECK; !command && i < COUNT_OF(COMMANDS); i++) {
        buf_format(out, "  %-8s %s\n", COMMANDS[i].name, COMMANDS[i].summary);
    }
    buf_text(out, "\nOptions:\n");
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        if (!command || option->commands & 1 << command) {
            const Str usage =
                str_format(out->arena, "%s %s", option->name, option->value ? option->value : "");
            buf_format(out, "  %-21s %s", usage.data, option->help);
            if (option->short_name) {
                buf_format(out, " (also %s)", option->short_name);
            }
            buf_char(out, '\n');
        }
    }
    buf_format(out, "\nExamples:\n%s", help->examples);
    buf_text(out,
             FOR_THINGS & 1 << command
                 ? "\nA THING is KIND/NAME, a name that only one thing has, a path, or FILE:LINE[:COLUMN].\n"
                 : "");
    buf_text(out, closing_help(command));
}

/* `advice` serves when nothing is near enough to suggest. */
static bool fail_unknown(const Parsing *parsing, const char *what, const Suggestion *suggestion,
                         const char *advice) {
    const Str hint = suggestion_hint(parsing->arena, suggestion);
    return FAIL(parsing->error, "unknown %s '%s'%s", what,
                text_printable(parsing->arena, suggestion->wanted).data,
                suggestion_is_close(suggestion) ? str_copy(parsing->arena, hint).data : advice);
}

static bool take_word(Parsing *parsing, const char *word) {
    Options *options = parsing->options;
    if (options->command) {
        VEC_PUSH(parsing->arena, &options->arguments, word);
        return options->arguments.count <= COMMANDS[options->command].most_arguments ||
               FAIL(parsing->error, "unexpected argument '%s'; see 'knockon %s --help'",
                    text_printable(parsing->arena, str_from(word)).data, COMMANDS[options->command].name);
    }
    Suggestion suggestion = {.wanted = str_from(word)};
    for (Command command = COMMAND_CHECK; command < COMMAND_COUNT; command++) {
        options->command = strcmp(word, COMMANDS[command].name) == 0 ? command : options->command;
        suggestion_offer(&suggestion, str_from(COMMANDS[command].name));
    }
    parsing->values[OPTION_HELP] = strcmp(word, "help") == 0 ? word : parsing->values[OPTION_HELP];
    return options->command || strcmp(word, "help") == 0 ||
           fail_unknown(parsing, "command", &suggestion, SEE_HELP);
}

static bool is_named(const Option *option, Str name) {
    return str_is(name, option->name) || (option->short_name && str_is(name, option->short_name));
}

/* Moves `*position` past the option's value. */
static bool take_option(Parsing *parsing, int count, char *const *arguments, int *position) {
    const Str text = str_from(arguments[*position]);
    const size_t equals = str_find(text, STR("="), 0);
    Suggestion suggestion = {.wanted = str_slice(text, 0, equals)};
    OptionId id = OPTION_STAGED;
    for (; id < OPTION_COUNT && !is_named(&OPTIONS[id], suggestion.wanted); id++) {
        suggestion_offer(&suggestion, str_from(OPTIONS[id].name));
    }
    if (id == OPTION_COUNT) {
        return fail_unknown(parsing, "option", &suggestion, SEE_HELP);
    }
    const Option *option = &OPTIONS[id];
    const char *value = equals != STR_NOT_FOUND ? text.data + equals + 1
                        : !option->value        ? option->name
                        : ++*position < count   ? arguments[*position]
                                                : NULL;
    if (!value || !*value || (!option->value && equals != STR_NOT_FOUND)) {
        return option->value ? FAIL(parsing->error, "%s needs %s", option->name, option->value)
                             : FAIL(parsing->error, "%s takes no value", option->name);
    }
    parsing->values[id] = value;
    if (id == OPTION_FOLDER) {
        VEC_PUSH(parsing->arena, &parsing->options->folders, value);
    } else if (id == OPTION_REPORT) {
        VEC_PUSH(parsing->arena, &parsing->reports, value);
    }
    return true;
}

static bool check_applicable(const Parsing *parsing) {
    const Command command = parsing->options->command;
    for (OptionId id = OPTION_STAGED; id < OPTION_COUNT; id++) {
        if (parsing->values[id] && !(OPTIONS[id].commands & 1 << command)) {
            return command == COMMAND_FIX && (id == OPTION_HEAD || id == OPTION_DIFF)
                       ? FAIL(parsing->error,
                              "fix writes to the work tree, so it cannot take %s; use 'knockon check "
                              "--format patch'",
                              OPTIONS[id].name)
                       : FAIL(parsing->error, "%s does not take %s", COMMANDS[command].name,
                              OPTIONS[id].name);
        }
    }
    const Str usage = str_from(COMMANDS[command].arguments);
    return parsing->options->arguments.count >= COMMANDS[command].fewest_arguments ||
           FAIL(parsing->error, "%s needs %.*s", COMMANDS[command].name,
                STR_ARG(str_slice(usage, 0, str_find(usage, STR(" ["), 0))));
}

static bool read_change(const Parsing *parsing) {
    const char *const *values = parsing->values;
    ChangeSpec *change = &parsing->options->change;
    const bool has_folders = values[OPTION_FROM] || values[OPTION_TO];
    const bool has_revisions = values[OPTION_BASE] || values[OPTION_HEAD] || values[OPTION_DIFF];
    if (!!values[OPTION_STAGED] + has_revisions + has_folders + !!values[OPTION_ALL] > 1 ||
        (values[OPTION_HEAD] && values[OPTION_DIFF])) {
        return FAIL(
            parsing->error,
            "name the change in one way: --staged, --base [--head], --diff, --from and --to, or --all");
    }
    if (has_folders && !(values[OPTION_FROM] && values[OPTION_TO])) {
        return FAIL(parsing->error, "--from and --to go together");
    }
    if (values[OPTION_HEAD] && !values[OPTION_BASE]) {
        return FAIL(parsing->error, "--head needs --base");
    }
    change->kind = values[OPTION_STAGED] ? CHANGE_STAGED
                   : values[OPTION_DIFF] ? CHANGE_DIFF
                   : has_revisions       ? CHANGE_REVISIONS
                   : has_folders         ? CHANGE_FOLDERS
                   : values[OPTION_ALL]  ? CHANGE_ALL
                                         : CHANGE_WORK_TREE;
    change->base = values[has_folders ? OPTION_FROM : OPTION_BASE];
    change->head = values[has_folders ? OPTION_TO : OPTION_HEAD];
    change->diff = values[OPTION_DIFF];
    change->for_writing = (FOR_WRITING & 1 << parsing->options->command) != 0;
    return true;
}

/* The value's position among the comma-separated words; 0 when it was not given, and -1 for a mistake. */
static int read_choice(const Parsing *parsing, OptionId id, const char *words) {
    Suggestion suggestion = {.wanted = str_from(parsing->values[id])};
    Str rest = str_from(words);
    Str word;
    for (int position = 0; str_next(&rest, ',', &word); position++) {
        word = str_trim(word);
        if (!parsing->values[id] || str_equal(word, suggestion.wanted)) {
            return position;
        }
        suggestion_offer(&suggestion, word);
    }
    fail_unknown(parsing, str_format(parsing->arena, "%s value", OPTIONS[id].name).data, &suggestion,
                 str_format(parsing->arena, "; choose from %s", words).data);
    return -1;
}

static bool read_numbers(const Parsing *parsing) {
    enum { MOST_JOBS = 1024 };
    const char *timeout = parsing->values[OPTION_TIMEOUT];
    const char *jobs = parsing->values[OPTION_JOBS];
    char *end = NULL;
    const double seconds = timeout ? strtod(timeout, &end) : DEFAULT_TIMEOUT_SECONDS;
    if (timeout && (*end || !isfinite(seconds) || seconds < 0)) {
        return FAIL(parsing->error, "--timeout needs a number of seconds, not '%s'",
                    text_printable(parsing->arena, str_from(timeout)).data);
    }
    const long count = jobs ? strtol(jobs, &end, 10) : (long)pool_default_jobs();
    if (jobs && (*end || count < 1 || count > MOST_JOBS)) {
        return FAIL(parsing->error, "--jobs needs a number from 1 to %d, not '%s'", MOST_JOBS,
                    text_printable(parsing->arena, str_from(jobs)).data);
    }
    parsing->options->adjust.timeout = seconds;
    parsing->options->change.jobs = (size_t)count;
    return true;
}

static bool add_report(const Parsing *parsing, Str format, const char *file) {
    Suggestion suggestion = {.wanted = format};
    const Reporter *reporter = REPORTERS;
    for (; reporter->name && !str_is(format, reporter->name); reporter++) {
        suggestion_offer(&suggestion, str_from(reporter->name));
    }
    if (!reporter->name) {
        return fail_unknown(parsing, "format", &suggestion,
                            str_format(parsing->arena, "; choose from %s", OPTIONS[OPTION_FORMAT].help).data);
    }
    if (parsing->options->command == COMMAND_IMPACT && !reporter->write_impact) {
        return FAIL(parsing->error, "impact has the formats text, json, dot, svg and png, but not %s",
                    reporter->name);
    }
    if (FOR_QUESTIONS & 1 << parsing->options->command && !str_is(format, "text") &&
        !str_is(format, "json")) {
        return FAIL(parsing->error, "%s has the formats text and json, but not %s",
                    COMMANDS[parsing->options->command].name, reporter->name);
    }
    VEC_PUSH(parsing->arena, &parsing->options->reports, (ReportRequest){reporter, file});
    return true;
}

static bool read_reports(const Parsing *parsing) {
    bool is_read = add_report(
        parsing, str_from(parsing->values[OPTION_FORMAT] ? parsing->values[OPTION_FORMAT] : "text"), NULL);
    VEC_EACH (request, &parsing->reports) {
        const char *equals = strchr(*request, '=');
        is_read =
            is_read && (equals && equals[1]
                            ? add_report(parsing, (Str){*request, (size_t)(equals - *request)}, equals + 1)
                            : FAIL(parsing->error, "--report needs FORMAT=FILE, as in sarif=knockon.sarif"));
    }
    return is_read;
}

const char *options_command_name(Command command) {
    return COMMANDS[command].name;
}

bool options_is_option(const char *word) {
    return word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]);
}

bool options_parse(Arena *arena, int count, char *const *arguments, Options *options, Error *error) {
    Parsing parsing = {.arena = arena, .options = options, .error = error};
    *options = (Options){0};
    bool only_words = false;
    for (int i = 1; i < count && !error->failed; i++) {
        if (!only_words && strcmp(arguments[i], "--") == 0) {
            only_words = true;
        } else if (!only_words && options_is_option(arguments[i])) {
            take_option(&parsing, count, arguments, &i);
        } else {
            take_word(&parsing, arguments[i]);
        }
    }
    options->wants_help = parsing.values[OPTION_HELP] != NULL;
    options->wants_version = parsing.values[OPTION_VERSION] != NULL;
    if (error->failed || options->wants_help || options->wants_version || !options->command) {
        return !error->failed;
    }
    options->config = parsing.values[OPTION_CONFIG];
    options->rules_from = parsing.values[OPTION_RULES_FROM];
    options->is_partial = parsing.values[OPTION_PARTIAL] != NULL;
    options->accepts_guesses = parsing.values[OPTION_GUESS] != NULL;
    options->lists_documented = parsing.values[OPTION_DOCUMENTED] != NULL;
    options->edits_mentions = parsing.values[OPTION_MENTIONS] != NULL;
    options->is_interactive = parsing.values[OPTION_INTERACTIVE] != NULL;
    options->is_dry_run = parsing.values[OPTION_DRY_RUN] != NULL;
    options->within = parsing.values[OPTION_IN];
    options->namespace_name = parsing.values[OPTION_NAMESPACE];
    options->adjust.fail_fast = parsing.values[OPTION_FAIL_FAST] != NULL;
    options->adjust.strategy =
        read_choice(&parsing, OPTION_STRATEGY, "minimal, paper") == 1 ? STRATEGY_PAPER : STRATEGY_MINIMAL;
    const int color = read_choice(&parsing, OPTION_COLOR, "auto, always, never");
    options->color = color > 0 ? (ColorWhen)color : COLOR_AUTO;
    return !error->failed && check_applicable(&parsing) && read_change(&parsing) && read_numbers(&parsing) &&
           read_reports(&parsing);
}
