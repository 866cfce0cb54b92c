#include "lsp/rename.h"

#include <fcntl.h>
#include <unistd.h>

#include "lsp/cursor.h"
#include "lsp/stated.h"
#include "support/path.h"

enum { MOST_LISTED = 5 };

static bool is_path(const Thing *thing) {
    return thing->sort == THING_FILE || thing->sort == THING_FOLDER;
}

/* NULL after a refusal, and for text outside YAML, which may be a name of another language. */
static const Thing *thing_to_rename(Cursor *cursor) {
    if (cursor->thing.sort == THING_TEXT && cursor->thing.file->reader != YAML_READER) {
        return NULL;
    }
    const Things definitions = thing_definitions(cursor->snapshot, &cursor->thing);
    if (definitions.count == 1) {
        return definitions.items;
    }
    Buf places = {.arena = cursor->call->arena};
    for (size_t i = 0; i < definitions.count && i < MOST_LISTED; i++) {
        buf_format(&places, "%s%.*s", i ? ", " : "",
                   STR_ARG(thing_place(cursor->snapshot, &definitions.items[i])));
    }
    error_set(cursor->change->error, "This has %zu definitions. Rename it at one of them: %s%s",
              definitions.count, places.data, definitions.count > MOST_LISTED ? " and others" : "");
    return NULL;
}

static json_t *prepare_at(Cursor *cursor) {
    return thing_to_rename(cursor) ? thing_range(cursor->change, cursor->snapshot, &cursor->thing) : NULL;
}

json_t *answer_prepare_rename(Call *call) {
    return answer_at_cursor(call, prepare_at);
}

/* The new text starts where the old one does, which is the referring file's folder or one above it. Absent
 * after a refusal. */
static Str renamed_path(Cursor *cursor, const Thing *target, Str text) {
    Arena *arena = cursor->call->arena;
    const bool is_rooted = str_starts(cursor->thing.text, STR("/")) && str_starts(text, STR("/"));
    Str start = is_rooted ? STR("") : path_folder(cursor->thing.path);
    const Str old = str_skip(cursor->thing.text, is_rooted);
    while (start.length && !str_equal(path_resolve(arena, start, old), target->path)) {
        start = path_folder(start);
    }
    const Str path = path_resolve(arena, start, str_skip(text, is_rooted));
    const char *problem = NULL;
    if (!str_equal(path_resolve(arena, start, old), target->path)) {
        problem = "This text is not the whole path. Rename the file or folder itself.";
    } else if (!path.length || !path_is_safe(path)) {
        problem = "The new path is outside the work tree.";
    } else if (faccessat(cursor->change->set.folders[HEAD], str_copy(arena, path).data, F_OK, 0) == 0) {
        problem = "The new path exists.";
    }
    if (problem) {
        error_set(cursor->change->error, "%s", problem);
    }
    return problem ? STR_NONE : path;
}

typedef struct Renaming {
    const Thing *thing;
    Str name;
} Renaming;

static FinishedChange *run_rename(const CommandContext *context, const void *arguments) {
    const Renaming *renaming = arguments;
    return command_rename(context, renaming->thing, renaming->name);
}

static json_t *rename_at(Cursor *cursor) {
    Renaming renaming = {thing_to_rename(cursor), rpc_text(rpc_get(cursor->call->params, "newName"))};
    if (renaming.thing && is_path(renaming.thing)) {
        renaming.name = renamed_path(cursor, renaming.thing, renaming.name);
    }
    return renaming.thing && renaming.name.data
               ? stated_edit(cursor->change, cursor->snapshot, &(StatedChange){run_rename, &renaming, false})
               : NULL;
}

json_t *answer_rename(Call *call) {
    const Str name = rpc_text(rpc_get(call->params, "newName"));
    return name.data && strlen(name.data) == name.length ? answer_at_cursor(call, rename_at)
                                                         : call_lacks(call, "newName");
}

typedef VEC(DiskMove) Moves;

typedef struct Moving {
    Moves asked;
    json_t *edit;
} Moving;

static FinishedChange *run_move(const CommandContext *context, const void *arguments) {
    const Moves *moves = arguments;
    return command_move(context, moves->items, moves->count);
}

/* What git ignores, and an empty folder, may move unremarked. */
static void move_listed(BufferChange *change, void *context) {
    Moving *moving = context;
    const SourceFiles *files = &change->set.files[HEAD];
    Moves listed = {0};
    VEC_EACH (move, &moving->asked) {
        if (source_find(files, move->from) || source_has_folder(files, change->arena, move->from)) {
            VEC_PUSH(change->arena, &listed, *move);
        }
    }
    Snapshot *snapshot = listed.count ? change_snapshot(change) : NULL;
    if (snapshot) {
        rpc_replace(&moving->edit, stated_edit(change, snapshot, &(StatedChange){run_move, &listed, true}));
    }
}

/* True once for each move that the last rename asked the editor to make. */
static bool take_offered_move(Call *call, WorkspacePath from, WorkspacePath to) {
    const Editor *editor = call->editor;
    const char *old_uri = editor_uri(editor, call->arena, from.workspace, from.path).data;
    const Str new_uri = editor_uri(editor, call->arena, to.workspace, to.path);
    return str_equal(rpc_text(json_object_get(editor->offered_moves, old_uri)), new_uri) &&
           json_object_del(editor->offered_moves, old_uri) == 0;
}

/* Only moves within one workspace count. */
json_t *answer_will_rename_files(Call *call) {
    const json_t *files = rpc_get(call->params, "files");
    if (!json_is_array(files)) {
        return call_lacks(call, "files");
    }
    Workspace *workspace = NULL;
    Moving moving = {0};
    for (size_t i = 0; i < json_array_size(files); i++) {
        const WorkspacePath from = call_locate(call, json_array_get(files, i), "oldUri");
        const WorkspacePath to = call_locate(call, json_array_get(files, i), "newUri");
        workspace = workspace ? workspace : from.workspace;
        if (workspace && from.workspace == workspace && to.workspace == workspace &&
            !take_offered_move(call, from, to)) {
            VEC_PUSH(call->arena, &moving.asked, (DiskMove){from.path, to.path});
        }
    }
    Error error = {0};
    if (moving.asked.count && !call->error.failed) {
        buffer_change_run(call->editor, workspace, call->arena, move_listed, &moving, &error);
    }
    if (error.failed && !*call->editor->is_cancelled) {
        editor_tell(call->editor, URGENCY_ERROR,
                    str_format(call->arena, "No path was edited. %s", error.message));
    }
    return moving.edit;
}
