#include "cli/command_line.h"

#include <ctype.h>

static Str shell_word(Arena *arena, const char *word) {
    Buf quoted = {.arena = arena};
    bool is_plain = true;
    for (const char *byte = word; *byte; byte++) {
        is_plain &= isalnum((unsigned char)*byte) || strchr("@%+=:,./-_", *byte);
        buf_add(&quoted, *byte == '\'' ? STR("'\\''") : (Str){byte, 1});
    }
    return is_plain && *word ? str_from(word) : str_format(arena, "'%s'", buf_str(&quoted).data);
}

static void add_option(Buf *command, const char *name, const char *value) {
    if (value) {
        buf_format(command, " %s %s", name, shell_word(command->arena, value).data);
    }
}

static Buf command_start(Arena *arena, const Options *options, Command name) {
    Buf command = {.arena = arena};
    buf_format(&command, "knockon %s", options_command_name(name));
    VEC_EACH (folder, &options->folders) {
        add_option(&command, "-C", *folder);
    }
    return command;
}

static void add_acceptances(Buf *command, const Options *options) {
    buf_text(command, options->accepts_guesses ? " --guess" : "");
    buf_text(command, options->edits_mentions ? " --mentions" : "");
}

Str fix_command_line(Arena *arena, const Options *options, bool can_fix_index) {
    const ChangeSpec *change = &options->change;
    if (change->kind == CHANGE_DIFF || (change->kind == CHANGE_REVISIONS && change->head)) {
        return STR_NONE;
    }
    Buf command = command_start(arena, options, COMMAND_FIX);
    buf_text(&command, change->kind == CHANGE_STAGED && can_fix_index ? " --staged" : "");
    buf_text(&command, change->kind == CHANGE_ALL ? " --all" : "");
    add_option(&command, change->kind == CHANGE_FOLDERS ? "--from" : "--base", change->base);
    add_option(&command, "--to", change->head);
    add_option(&command, "--config", options->config);
    add_option(&command, "--rules-from", options->rules_from);
    add_option(&command, "--strategy", options->adjust.strategy == STRATEGY_PAPER ? "paper" : NULL);
    buf_text(&command, options->is_partial ? " --partial" : "");
    add_acceptances(&command, options);
    return buf_str(&command);
}

Str stated_command_line(Arena *arena, const Options *options) {
    Buf command = command_start(arena, options, options->command);
    VEC_EACH (argument, &options->arguments) {
        // After "--", an option that a report adds would be one more argument.
        if (options_is_option(*argument)) {
            return STR_NONE;
        }
        buf_format(&command, " %s", shell_word(arena, *argument).data);
    }
    add_option(&command, "--in", options->within);
    add_option(&command, "-n", options->namespace_name);
    add_option(&command, "--config", options->config);
    add_acceptances(&command, options);
    return buf_str(&command);
}
