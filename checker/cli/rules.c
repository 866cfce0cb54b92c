#include <inttypes.h>
#include <stdio.h>

#include "cli/commands.h"
#include "language/names.h"
#include "source/git.h"
#include "support/text.h"

static const char *severity_of(const Rule *rule) {
    return rule->severity == SEVERITY_OFF                                              ? "off"
           : rule->severity == SEVERITY_WARNING || (!rule->context && !rule->severity) ? "warning"
                                                                                       : "error";
}

static Str first_sentence(Str reason) {
    const size_t stop = str_find(reason, STR(". "), 0);
    return str_slice(reason, 0, stop == STR_NOT_FOUND ? stop : stop + 1);
}

static void list_rules(Buf *out, const RuleSet *rules) {
    int width = 0;
    VEC_EACH (rule, &rules->rules) {
        width = (*rule)->is_listed && (int)(*rule)->id.length > width ? (int)(*rule)->id.length : width;
    }
    VEC_EACH (rule, &rules->rules) {
        if ((*rule)->is_listed) {
            const Str line = str_format(out->arena, "%-*s  %-7s  %s", width,
                                        text_printable(out->arena, (*rule)->id).data, severity_of(*rule),
                                        text_printable(out->arena, first_sentence((*rule)->reason)).data);
            buf_format(out, "%.*s\n", STR_ARG(str_trim(line)));
        }
    }
}

static void explain_rule(Buf *out, const Rule *rule) {
    buf_format(out, "%s (%s)\n", text_printable(out->arena, rule->id).data, severity_of(rule));
    if (rule->reason.length) {
        buf_format(out, "\n%s\n", text_printable(out->arena, rule->reason).data);
    }
    if (rule->source.length) {
        buf_format(out, "\nAs written in %s:\n\n", text_printable(out->arena, rule->file).data);
    }
    for (size_t start = 0; start < rule->source.length; start = text_next_line(rule->source, start)) {
        buf_format(out, "%s\n", text_printable(out->arena, text_line_at(rule->source, start)).data);
    }
    buf_format(out, "\nTo silence one finding, write on its line or the one above:  # knockon: ignore %s\n",
               text_printable(out->arena, rule->id).data);
}

static void warn(Run *run, const OwnPart *part, Str message) {
    progress_stop(&run->progress);
    (void)fprintf(stderr, "knockon: warning: %s:%" PRIu32 ": %s.\n",
                  text_printable(run->arena, part->file).data, text_position(part->text, part->offset).line,
                  text_printable(run->arena, message).data);
}

static bool is_in_changed_file(const Run *run, const OwnPart *part) {
    const SourceFile *file = source_find(&run->set.files[HEAD], part->file);
    return file && !file->in[BASE];
}

/* Each name is told once for each file. */
static void warn_about_type_names(Run *run, const RuleSet *rules, bool only_changed) {
    Map told = {0};
    VEC_EACH (part, &rules->own) {
        if (part->kind != OWN_BARE_TYPE_NAME || (only_changed && !is_in_changed_file(run, part))) {
            continue;
        }
        const Str meanings = names_other_meanings(run->arena, rules, part->type);
        if (meanings.data && map_add(run->arena, &told, str_concat(run->arena, part->file, meanings))) {
            warn(run, part, meanings);
        }
    }
}

void warn_about_changed_rules(Run *run, const RuleSet *rules) {
    if (rules) {
        warn_about_type_names(run, rules, true);
    }
}

/* Outside a repository there are still the built-in rules. */
static const RuleSet *rules_in_force(Run *run) {
    Repository repository;
    const bool has_work_tree = git_locate(run->arena, &repository, &(Error){0}) && repository.has_work_tree;
    const ChangeSpec everything = {.kind = CHANGE_ALL, .jobs = 1};
    run->set = (ChangeSet){.arena = run->arena, .folders = {-1, -1}};
    return !has_work_tree || source_open(&run->set, run->arena, &everything, run->error)
               ? rules_load(run->arena, &run->set, run->options->config, run->error)
               : NULL;
}

ExitStatus run_rules(Run *run) {
    const RuleSet *rules = rules_in_force(run);
    const Str id = str_from(run->options->argument);
    Str hint = STR("");
    const Rule *rule = rules && id.data ? rules_find(run->arena, rules, id, &hint) : NULL;
    Buf out = {.arena = run->arena};
    if (rule) {
        explain_rule(&out, rule);
    } else if (id.data) {
        error_set(run->error, "unknown rule '%s'%s", text_printable(run->arena, id).data,
                  text_printable(run->arena, hint).data);
    } else if (rules) {
        list_rules(&out, rules);
    }
    progress_stop(&run->progress);
    if (rules && !id.data) {
        warn_about_type_names(run, rules, false);
    }
    return !run->error->failed && write_standard_output(buf_str(&out), run->error) ? EXIT_CONSISTENT
                                                                                   : EXIT_CANNOT_CHECK;
}
