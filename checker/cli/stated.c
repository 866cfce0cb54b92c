#include "cli/stated.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>

#include "cli/command_line.h"
#include "cli/dialogue.h"
#include "cli/questions.h"
#include "cli/writing.h"
#include "commands/commands.h"
#include "support/path.h"
#include "support/text.h"

static Str argument(const Run *run, size_t position) {
    return str_from(run->options->arguments.items[position]);
}

static const Thing *only_thing(Run *run, Snapshot *snapshot, Resolution resolution) {
    if (resolution.outcome != RESOLVED_ONE) {
        resolution_fail(snapshot, &resolution, run->error);
        return NULL;
    }
    return resolution.things.items;
}

static Str repository_path(Run *run, const Snapshot *snapshot, Str typed) {
    const Str path = snapshot_path(snapshot, typed);
    if (!path.data || (path.length && !path_is_safe(path))) {
        error_set(run->error, "%s is outside the work tree", text_printable(run->arena, typed).data);
        return STR_NONE;
    }
    return path;
}

/* A bare name stays in its folder. */
static Str renamed_path(Run *run, const Snapshot *snapshot, Str old, Str name) {
    const Str bare = str_slice(name, 0, name.length - str_ends(name, STR("/")));
    const bool has_folder = str_contains(bare, STR("/")) || str_is(bare, ".") || str_is(bare, "..");
    if (!bare.length) {
        error_set(run->error, "a file or folder needs a name");
        return STR_NONE;
    }
    return has_folder ? repository_path(run, snapshot, name) : path_join(run->arena, path_folder(old), bare);
}

/* `rename secret/old secret/new` says the kind twice. */
static Str without_repeated_kind(Str typed, const Thing *thing, Str name) {
    const bool has_kind = thing->spec && str_ends(typed, thing->name) && typed.length > thing->name.length;
    const Str kind = has_kind ? str_slice(typed, 0, typed.length - thing->name.length) : STR_NONE;
    return str_ends(kind, STR("/")) && str_starts(name, kind) ? str_skip(name, kind.length) : name;
}

static bool is_path(const Thing *thing) {
    return thing->sort == THING_FILE || thing->sort == THING_FOLDER;
}

static FinishedChange *plan_rename(Run *run, const CommandContext *context) {
    const ThingRequest request = thing_request(run->options);
    const Resolution resolution = resolve_thing(context->snapshot, &request);
    if (resolution.outcome == RESOLVED_PER_UNIT && !is_path(resolution.things.items)) {
        return command_rename_each(context, &resolution.things, argument(run, 1));
    }
    const Thing *thing = only_thing(run, context->snapshot, resolution);
    if (!thing) {
        return NULL;
    }
    const Str name = is_path(thing) ? renamed_path(run, context->snapshot, thing->path, argument(run, 1))
                                    : without_repeated_kind(argument(run, 0), thing, argument(run, 1));
    return name.data ? command_rename(context, thing, name) : NULL;
}

static FinishedChange *plan_set(Run *run, const CommandContext *context) {
    const Thing *place =
        only_thing(run, context->snapshot, resolve_place(context->snapshot, argument(run, 0), WANT_VALUE));
    return place ? command_set(context, place, argument(run, 1)) : NULL;
}

static FinishedChange *plan_remove(Run *run, const CommandContext *context) {
    const ThingRequest request = thing_request(run->options);
    const Thing *thing = only_thing(run, context->snapshot, resolve_thing(context->snapshot, &request));
    return thing ? command_remove(context, thing) : NULL;
}

/* The disk also has what the snapshot lacks: empty folders, and what git ignores. 0 when nothing is there. */
static mode_t mode_on_disk(const Run *run, Str path) {
    struct stat status;
    const char *name = path.length ? str_copy(run->arena, path).data : ".";
    return fstatat(run->set.folders[HEAD], name, &status, AT_SYMLINK_NOFOLLOW) == 0 ? status.st_mode : 0;
}

static Str existing_path(Run *run, const Snapshot *snapshot, Str typed) {
    const Str path = repository_path(run, snapshot, typed);
    const SourceFiles *files = &run->set.files[HEAD];
    if (path.data && !path.length) {
        error_set(run->error, "the root of the work tree cannot be moved");
    } else if (path.length && !source_find(files, path) && !source_has_folder(files, run->arena, path)) {
        error_set(run->error,
                  mode_on_disk(run, path) ? "%s is empty, or git ignores it" : "%s does not exist",
                  text_printable(run->arena, typed).data);
        return STR_NONE;
    }
    return path;
}

static FinishedChange *plan_move(Run *run, const CommandContext *context) {
    const size_t count = run->options->arguments.count - 1;
    const Str destination = repository_path(run, context->snapshot, argument(run, count));
    DiskMove *moves = ARENA_ARRAY(run->arena, DiskMove, count);
    for (size_t i = 0; i < count && !run->error->failed; i++) {
        const Str from = existing_path(run, context->snapshot, argument(run, i));
        // As with mv(1), `mv old/ new/` renames a folder.
        const bool goes_inside =
            count > 1 || S_ISDIR(mode_on_disk(run, destination)) ||
            (str_ends(argument(run, count), STR("/")) && !S_ISDIR(mode_on_disk(run, from)));
        moves[i] =
            (DiskMove){from, goes_inside ? path_join(run->arena, destination, path_name(from)) : destination};
    }
    return run->error->failed ? NULL : command_move(context, moves, count);
}

/* Absent when the disk allows the moves. */
static Str obstacle_on_disk(const Run *run, const FinishedChange *finished) {
    VEC_EACH (move, &finished->moves) {
        if (mode_on_disk(run, move->to)) {
            return str_format(run->arena, "%s exists", text_printable(run->arena, move->to).data);
        }
    }
    VEC_EACH (move, &finished->result->moves) {
        if (!mode_on_disk(run, move->from)) {
            return str_format(run->arena, "%s is not in the work tree; a sparse checkout must include it",
                              text_printable(run->arena, move->from).data);
        }
    }
    return STR_NONE;
}

static FinishedChange *plan(Run *run) {
    static FinishedChange *(*const PLANS[])(Run *, const CommandContext *) = {[COMMAND_RENAME] = plan_rename,
                                                                              [COMMAND_SET] = plan_set,
                                                                              [COMMAND_MV] = plan_move,
                                                                              [COMMAND_RM] = plan_remove};
    const Reviewer reviewer = dialogue_reviewer(run);
    Snapshot *snapshot = dialogue_is_possible(run) ? open_work_tree(run) : NULL;
    if (!snapshot) {
        return NULL;
    }
    const CommandContext context = {snapshot, request_from_options(run, snapshot->model->rules),
                                    run->options->is_interactive ? &reviewer : NULL};
    return PLANS[run->options->command](run, &context);
}

ExitStatus run_stated(Run *run) {
    FinishedChange *finished = plan(run);
    if (!finished) {
        return EXIT_CANNOT_CHECK;
    }
    Result *result = finished->result;
    const Str obstacle = obstacle_on_disk(run, finished);
    if (obstacle.data) {
        *result = (Result){.verdict = VERDICT_REJECTED, .request = result->request, .refusal = obstacle};
    }
    result->applied = result->patch.count && !run->options->is_dry_run;
    result->fix_command = result->applied ? STR_NONE : stated_command_line(run->arena, run->options);
    if ((result->applied && !write_change(run, result, finished->moves.items, finished->moves.count)) ||
        !write_reports(run, result)) {
        return EXIT_CANNOT_CHECK;
    }
    if (result->refusal.data && strcmp(run->options->reports.items[0].reporter->name, "text") != 0) {
        (void)fprintf(stderr, "knockon: cannot %s: %s\n", result->request.data, result->refusal.data);
    }
    return result->refusal.data ? EXIT_INCONSISTENT : EXIT_CONSISTENT;
}
