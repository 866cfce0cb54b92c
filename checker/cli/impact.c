#include "result/impact.h"
#include "cli/questions.h"
#include "support/text.h"

ExitStatus run_impact(Run *run) {
    const Str place = str_from(run->options->arguments.items[0]);
    TypedPlace typed;
    if (!place_parse(place, &typed)) {
        error_set(run->error, "impact needs FILE:LINE or FILE:LINE:COLUMN, not '%s'",
                  text_printable(run->arena, place).data);
        return EXIT_CANNOT_CHECK;
    }
    Snapshot *snapshot = open_work_tree(run);
    const Str path = snapshot ? snapshot_path(snapshot, typed.file) : STR_NONE;
    if (!path.data) {
        error_set(run->error, "%s: the repository has no such file",
                  text_printable(run->arena, typed.file).data);
        return EXIT_CANNOT_CHECK;
    }
    snapshot->model->set->is_audit = true;
    Validation *validation = validate(snapshot->model, COVER_NOTHING);
    const Result *result =
        validation ? result_of_impact(validation, path, (TextPosition){typed.line, typed.column}) : NULL;
    return result && write_reports(run, result) ? EXIT_CONSISTENT : EXIT_CANNOT_CHECK;
}
