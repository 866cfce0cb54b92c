#include <limits.h>
#include <stdlib.h>

#include "cli/commands.h"
#include "language/load.h"
#include "query/place.h"
#include "result/impact.h"
#include "support/path.h"
#include "support/text.h"

/* The path from the repository's root, for one that is absolute or starts at the current folder. */
static Str repository_path(const Run *run, Str file) {
    char root[PATH_MAX];
    char absolute[PATH_MAX];
    if (file.data[0] != '/') {
        return path_resolve(run->arena, run->set.prefix, file);
    }
    if (!realpath(run->set.repository ? run->set.repository : ".", root) ||
        !realpath(str_copy(run->arena, file).data, absolute)) {
        return STR_NONE;
    }
    const Str prefix = str_format(run->arena, "%s/", root);
    return str_starts(str_from(absolute), prefix)
               ? str_copy(run->arena, str_skip(str_from(absolute), prefix.length))
               : STR_NONE;
}

ExitStatus run_impact(Run *run) {
    const Str place = str_from(run->options->arguments.items[0]);
    TypedPlace typed;
    if (!place_parse(place, &typed)) {
        error_set(run->error, "impact needs FILE:LINE or FILE:LINE:COLUMN, not '%s'",
                  text_printable(run->arena, place).data);
        return EXIT_CANNOT_CHECK;
    }
    const ChangeSpec everything = {.kind = CHANGE_ALL, .jobs = run->options->change.jobs};
    const RuleSet *rules = source_open(&run->set, run->arena, &everything, run->error)
                               ? rules_load(run->arena, &run->set, run->options->config, run->error)
                               : NULL;
    const Str path = rules ? repository_path(run, typed.file) : STR_NONE;
    if (!path.data) {
        error_set(run->error, "%s: the repository has no such file",
                  text_printable(run->arena, typed.file).data);
        return EXIT_CANNOT_CHECK;
    }
    progress_set(&run->progress, "reading files");
    Model *model = model_build(run->arena, rules, &run->set, NULL, run->error);
    Validation *validation = model ? validate(model, COVER_NOTHING) : NULL;
    const Result *result =
        validation ? result_of_impact(validation, path, (TextPosition){typed.line, typed.column}) : NULL;
    return result && write_reports(run, result) ? EXIT_CONSISTENT : EXIT_CANNOT_CHECK;
}
