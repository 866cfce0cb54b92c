#include "cli/questions.h"

#include "language/load.h"
#include "result/build_answer.h"
#include "support/text.h"

Snapshot *open_work_tree(Run *run) {
    const ChangeSpec everything = {.kind = CHANGE_ALL, .jobs = run->options->change.jobs};
    const RuleSet *rules = source_open(&run->set, run->arena, &everything, run->error)
                               ? rules_load(run->arena, &run->set, run->options->config, run->error)
                               : NULL;
    progress_set(&run->progress, "reading files");
    return rules ? snapshot_new(run->arena, rules, &run->set, run->error) : NULL;
}

ThingRequest thing_request(const Options *options) {
    return (ThingRequest){str_from(options->arguments.items[0]), str_from(options->within),
                          str_from(options->namespace_name)};
}

ExitStatus run_refs(Run *run) {
    Snapshot *snapshot = open_work_tree(run);
    if (!snapshot) {
        return EXIT_CANNOT_CHECK;
    }
    const ThingRequest request = thing_request(run->options);
    const Resolution resolution = resolve_thing(snapshot, &request);
    if (resolution.outcome != RESOLVED_ONE && resolution.outcome != RESOLVED_PER_UNIT) {
        resolution_fail(snapshot, &resolution, run->error);
        return EXIT_CANNOT_CHECK;
    }
    const Answers *answers = answer_of_refs(snapshot, &resolution.things);
    return answers && write_answers(run, answers) ? EXIT_CONSISTENT : EXIT_CANNOT_CHECK;
}

static bool add_path(Run *run, Snapshot *snapshot, Str typed, StrList *paths) {
    const Str path = snapshot_path(snapshot, typed);
    const SourceFiles *files = &run->set.files[HEAD];
    if (!path.data ||
        (path.length && !source_find(files, path) && !source_has_folder(files, run->arena, path))) {
        return FAIL(run->error, "%s: the repository has no such file or folder",
                    text_printable(run->arena, typed).data);
    }
    VEC_PUSH(run->arena, paths, path);
    return true;
}

ExitStatus run_unused(Run *run) {
    const Options *options = run->options;
    Snapshot *snapshot = open_work_tree(run);
    UnusedRequest request = {.skips_prose = options->lists_documented};
    if (!snapshot || (options->arguments.count &&
                      !add_path(run, snapshot, str_from(options->arguments.items[0]), &request.paths))) {
        return EXIT_CANNOT_CHECK;
    }
    const Answers *answers = answer_of_unused(snapshot, &request);
    if (!answers || !write_answers(run, answers)) {
        return EXIT_CANNOT_CHECK;
    }
    return answers->unused.count ? EXIT_INCONSISTENT : EXIT_CONSISTENT;
}
