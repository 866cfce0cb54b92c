#include <inttypes.h>
#include <stdio.h>

#include "census/census.h"
#include "cli/commands.h"
#include "language/load.h"
#include "language/names.h"
#include "source/git.h"
#include "support/text.h"

static const char *severity_of(const Rule *rule) {
    if (rule->severity == SEVERITY_OFF) {
        return "off";
    }
    const bool warns_by_default = rule->warns_by_default && rule->severity == SEVERITY_DEFAULT;
    return rule->severity == SEVERITY_WARNING || warns_by_default ? "warning" : "error";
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
    (void)fprintf(stderr, "knockon: warning: %s:%" PRIu32 ": %s\n",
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
    const ChangeSpec everything = {.kind = CHANGE_ALL, .jobs = run->options->change.jobs};
    run->set = (ChangeSet){.arena = run->arena, .folders = {-1, -1}};
    return !has_work_tree || source_open(&run->set, run->arena, &everything, run->error)
               ? rules_load(run->arena, &run->set, run->options->config, run->error)
               : NULL;
}

/* A repository that cannot be read in full still gets its list of rules. */
static Census take_census(Run *run, const RuleSet *rules) {
    Error *error = ARENA_NEW(run->arena, Error);
    progress_set(&run->progress, "counting what your rules match");
    Model *model = model_build(run->arena, rules, &run->set, NULL, error);
    Validation *validation = model ? validate(model, COVER_NOTHING) : NULL;
    const Census census = validation ? census_take(validation) : (Census){0};
    progress_stop(&run->progress);
    if (error->failed) {
        (void)fprintf(stderr, "knockon: warning: cannot count what your rules match: %s\n", error->message);
        return (Census){0};
    }
    return census;
}

/* `only` is NULL for all. */
static void list_counts(Buf *out, const Census *census, const Rule *only) {
    size_t width = 0;
    VEC_EACH (row, &census->rows) {
        const size_t own = utf8_length(text_printable(out->arena, row->name));
        width = own > width ? own : width;
    }
    buf_text(out, census->rows.count && !only ? "\nWhat your own rules match in this repository:\n" : "");
    VEC_EACH (row, &census->rows) {
        const Str name = text_printable(out->arena, row->name);
        if (!only) {
            buf_format(out, "  %-10s  %s", row->sort, name.data);
            buf_repeat(out, ' ', width - utf8_length(name));
            buf_format(out, "  %s\n", row->counts.data);
        } else if (row->rule == only) {
            buf_format(out, "\nIn this repository: %s.\n", row->counts.data);
        }
    }
}

static void warn_about_misses(Run *run, const Census *census, const Rule *only) {
    VEC_EACH (warning, &census->warnings) {
        if (!only || (warning->part->kind == OWN_RULE && warning->part->rule == only)) {
            warn(run, warning->part, warning->text);
        }
    }
}

static void warn_about_misnamed_config(const Run *run) {
    static const char *const SLIPS[] = {".knockon.yml", "knockon.yaml", "knockon.yml", ".knockon"};
    const bool has_config = run->options->config || source_find(&run->set.files[HEAD], STR(".knockon.yaml"));
    for (size_t i = 0; i < COUNT_OF(SLIPS) && !has_config; i++) {
        if (source_find(&run->set.files[HEAD], str_from(SLIPS[i]))) {
            (void)fprintf(stderr, "knockon: warning: %s is not read; name it .knockon.yaml\n", SLIPS[i]);
        }
    }
}

static const Rule *rule_asked_for(Run *run, const RuleSet *rules) {
    const Str id = run->options->arguments.count ? str_from(run->options->arguments.items[0]) : STR_NONE;
    Str hint = STR("");
    const Rule *rule = id.data ? rules_find(run->arena, rules, id, &hint) : NULL;
    if (id.data && !rule) {
        error_set(run->error, "unknown rule '%s'%s", text_printable(run->arena, id).data,
                  text_printable(run->arena, hint).data);
    }
    return rule;
}

static bool has_something_to_count(const Run *run, const RuleSet *rules, const Rule *only) {
    bool is_asked_for = false;
    VEC_EACH (part, &rules->own) {
        is_asked_for |= !only || (part->kind == OWN_RULE && part->rule == only);
    }
    return is_asked_for && run->set.files[HEAD].count > 0;
}

/* Warnings come last, where they stay on the screen. */
ExitStatus run_rules(Run *run) {
    const RuleSet *rules = rules_in_force(run);
    const Rule *only = rules ? rule_asked_for(run, rules) : NULL;
    if (!rules || run->error->failed) {
        return EXIT_CANNOT_CHECK;
    }
    const Census census = has_something_to_count(run, rules, only) ? take_census(run, rules) : (Census){0};
    Buf out = {.arena = run->arena};
    if (only) {
        explain_rule(&out, only);
    } else {
        list_rules(&out, rules);
    }
    list_counts(&out, &census, only);
    progress_stop(&run->progress);
    if (!write_standard_output(buf_str(&out), run->error)) {
        return EXIT_CANNOT_CHECK;
    }
    if (!only) {
        warn_about_misnamed_config(run);
        warn_about_type_names(run, rules, false);
    }
    warn_about_misses(run, &census, only);
    return EXIT_CONSISTENT;
}
