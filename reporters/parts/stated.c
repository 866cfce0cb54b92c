#include "reporters/parts/stated.h"

#include "support/map.h"
#include "support/path.h"

/* The folders whose move takes the file along, or the file's own move. */
static FileMove outermost_move(FileMove move) {
    while (str_equal(path_name(move.from), path_name(move.to)) && path_folder(move.from).length &&
           path_folder(move.to).length && !path_lies_in(move.to, path_folder(move.from)) &&
           !path_lies_in(move.from, path_folder(move.to))) {
        move = (FileMove){path_folder(move.from), path_folder(move.to)};
    }
    return move;
}

/* Files that left one folder for another, and the deepest folders that hold them all. */
typedef struct MoveGroup {
    FileMove move;
    size_t count;
} MoveGroup;

StrList stated_move_lines(const Wording *wording, const Result *result) {
    Map by_folders = {0};
    VEC(MoveGroup *) groups = {0};
    VEC_EACH (move, &result->moves) {
        const FileMove outer = outermost_move(*move);
        const Str key = str_format(wording->arena, "%.*s//%.*s", STR_ARG(outer.from), STR_ARG(outer.to));
        MoveGroup *group = MAP_ENSURE(wording->arena, &by_folders, key, MoveGroup);
        if (!group->count++) {
            group->move = *move;
            VEC_PUSH(wording->arena, &groups, group);
        }
        while (!path_lies_in(move->from, group->move.from)) {
            group->move = (FileMove){path_folder(group->move.from), path_folder(group->move.to)};
        }
    }
    StrList lines = {0};
    VEC_EACH (item, &groups) {
        const MoveGroup *group = *item;
        const Str from = wording_text(wording, group->move.from);
        const Str to = wording_text(wording, group->move.to);
        VEC_PUSH(wording->arena, &lines,
                 group->count == 1 ? str_format(wording->arena, "%.*s -> %.*s", STR_ARG(from), STR_ARG(to))
                                   : str_format(wording->arena, "%.*s/ -> %.*s/ (%zu files)", STR_ARG(from),
                                                STR_ARG(to), group->count));
    }
    return lines;
}

static StrList deeds_of(const Wording *wording, const Result *result) {
    Arena *arena = wording->arena;
    size_t edits = result->edits.count;
    size_t files = 0;
    VEC_EACH (mention, &result->mentions) {
        edits += mention->is_edited;
    }
    VEC_EACH (patch, &result->patch) {
        files += patch->new_bytes.data != NULL;
    }
    StrList deeds = {0};
    if (files) {
        VEC_PUSH(arena, &deeds,
                 str_format(arena, "%s %s in %s", result->applied ? "made" : "make",
                            wording_count(wording, edits, "edit").data,
                            wording_count(wording, files, "file").data));
    }
    if (result->moves.count) {
        VEC_PUSH(arena, &deeds,
                 str_format(arena, "%s %s", result->applied ? "moved" : "move",
                            wording_count(wording, result->moves.count, "file").data));
    }
    if (result->deletions.count) {
        VEC_PUSH(arena, &deeds,
                 str_format(arena, "%s %s", result->applied ? "deleted" : "delete",
                            wording_count(wording, result->deletions.count, "file").data));
    }
    return deeds;
}

Str stated_outcome(const Wording *wording, const Result *result) {
    if (result->refusal.data) {
        return str_format(wording->arena, "Cannot %.*s: %.*s. Nothing was written",
                          STR_ARG(wording_text(wording, result->request)),
                          STR_ARG(wording_text(wording, result->refusal)));
    }
    const StrList deeds = deeds_of(wording, result);
    Buf text = {.arena = wording->arena};
    buf_text(&text, !deeds.count ? "Nothing to change" : result->applied ? "Done: " : "Dry run: this would ");
    for (size_t i = 0; i < deeds.count; i++) {
        buf_text(&text, i ? " and " : "");
        buf_add(&text, deeds.items[i]);
    }
    return buf_str(&text);
}
